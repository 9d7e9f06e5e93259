using System.Reflection;
using System.Runtime.InteropServices;

namespace RvNotebooks.Learning;

/// <summary>The part of LightGBM's C API that training needs. Every function returns 0 on success.</summary>
internal static partial class LightGbm
{
    public const int Float32 = 0;
    private const string Library = "lib_lightgbm";

    static LightGbm()
    {
        if ("managed".Equals(Environment.GetEnvironmentVariable("RVNB_TREES"), StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        // The package has x64 builds only; elsewhere a system copy is found under the same name.
        Assembly assembly = typeof(LightGbm).Assembly;
        IsAvailable = NativeLibrary.TryLoad(Library, assembly, null, out var handle) || TryLoadBeside(assembly, out handle);
        if (IsAvailable)
        {
            NativeLibrary.SetDllImportResolver(assembly, (name, _, _) => name == Library ? handle : 0);
            _ = SetMaxThreads(1);
        }
    }

    public static bool IsAvailable { get; }

    public static void Check(int status)
    {
        if (status != 0)
        {
            throw new InputException($"LightGBM: {Marshal.PtrToStringUTF8(LastError())?.Trim()}");
        }
    }

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetCreateFromMat", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int CreateDataset(ReadOnlySpan<float> data, int type, int rows, int columns, int isRowMajor, string parameters, nint reference, out nint dataset);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetCreateByReference")]
    public static partial int CreateDatasetLike(nint reference, long rows, out nint dataset);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetPushRows")]
    public static partial int PushRows(nint dataset, ReadOnlySpan<float> data, int type, int rows, int columns, int firstRow);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetSetField", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetField(nint dataset, string field, ReadOnlySpan<float> values, int count, int type);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetFree")]
    public static partial int FreeDataset(nint dataset);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterCreate", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int CreateBooster(nint training, string parameters, out nint booster);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterAddValidData")]
    public static partial int AddValidation(nint booster, nint dataset);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterUpdateOneIter")]
    public static partial int AddTree(nint booster, out int isFinished);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterGetEval")]
    public static partial int Evaluate(nint booster, int dataset, out int count, out double loss);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterSaveModelToString")]
    public static partial int Save(nint booster, int firstTree, int trees, int importanceType, long capacity, out long length, Span<byte> text);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterFree")]
    public static partial int FreeBooster(nint booster);

    [LibraryImport(Library, EntryPoint = "LGBM_SetMaxThreads")]
    private static partial int SetMaxThreads(int threads);

    [LibraryImport(Library, EntryPoint = "LGBM_GetLastError")]
    private static partial nint LastError();

    // A notebook kernel loads this assembly by path, without the application's list of native libraries.
    private static bool TryLoadBeside(Assembly assembly, out nint handle)
    {
        var (system, extension) = OperatingSystem.IsWindows() ? ("win", "dll") : OperatingSystem.IsMacOS() ? ("osx", "dylib") : ("linux", "so");
        var folder = Path.GetDirectoryName(assembly.Location) ?? AppContext.BaseDirectory;
        return NativeLibrary.TryLoad(Path.Combine(folder, "runtimes", $"{system}-x64", "native", $"{Library}.{extension}"), out handle)
            || NativeLibrary.TryLoad($"{Library}.{extension}", out handle)
            || NativeLibrary.TryLoad($"/opt/homebrew/lib/{Library}.{extension}", out handle);
    }
}
