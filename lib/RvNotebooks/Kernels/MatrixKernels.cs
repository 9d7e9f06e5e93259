using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RvNotebooks;

/// <summary>A matrix inside an array: element (i, j) is at Offset + i·RowStep + j·ColumnStep.</summary>
internal readonly record struct MatrixView<T>(T[] Data, int Rows, int Columns, int Offset, int RowStep, int ColumnStep)
{
    /// <summary>Rows stored one after another.</summary>
    public MatrixView(T[] data, int rows, int columns, int offset = 0)
        : this(data, rows, columns, offset, columns, 1)
    {
    }

    public MatrixView<T> Transposed => new(Data, Columns, Rows, Offset, ColumnStep, RowStep);

    public bool IsInBounds => Offset >= 0 && Offset + ((Rows - 1L) * RowStep) + ((Columns - 1L) * ColumnStep) < Data.Length;

    public MatrixView<T> RowRange(int first, int count) => this with { Rows = count, Offset = Offset + (first * RowStep) };
}

/// <summary>Products of float or double matrices. Each element is summed in one fixed order, whatever the number of threads.</summary>
internal static unsafe class MatrixKernels
{
    private const int TileRows = 6;
    private const int TileBytes = 256;

    // A packed panel of this size stays in a 32 KB first-level cache. The deeper it is, the fewer the passes over C.
    private const int PanelBytes = 96 * TileBytes;
    private const int MostDepth = 256;
    private const long WorkPerThread = 4_000_000;

    /// <summary>C += A·B. The rows of C must be contiguous.</summary>
    public static void MultiplyAdd<T>(MatrixView<T> a, MatrixView<T> b, MatrixView<T> c, int threads = 1)
        where T : unmanaged
    {
        if (a.Rows == 0 || a.Columns == 0 || b.Columns == 0)
        {
            return;
        }

        if (a.Columns != b.Rows || a.Rows != c.Rows || b.Columns != c.Columns || c.ColumnStep != 1 || !a.IsInBounds || !b.IsInBounds || !c.IsInBounds)
        {
            throw new ArgumentException("The matrices do not fit each other or their arrays.");
        }

        var parts = (int)Math.Min(Math.Min(threads, a.Rows / TileRows), (long)a.Rows * a.Columns * b.Columns / WorkPerThread);
        if (parts > 1)
        {
            InParallel(a, b, c, parts);
        }
        else if (!Avx512F.IsSupported)
        {
            Panels<T, Vector<T>, PortableLanes<T>, Narrow>(a, b, c);
        }
        else if (b.Columns > 2 * Vector512<T>.Count)
        {
            Panels<T, Vector512<T>, Lanes512<T>, Wide>(a, b, c);
        }
        else
        {
            Panels<T, Vector512<T>, Lanes512<T>, Narrow>(a, b, c);
        }
    }

    private static void InParallel<T>(MatrixView<T> a, MatrixView<T> b, MatrixView<T> c, int parts)
        where T : unmanaged
    {
        Workers.For(parts, Part, parts);

        void Part(int part)
        {
            var (first, end) = ((int)((long)a.Rows * part / parts), (int)((long)a.Rows * (part + 1) / parts));
            MultiplyAdd(a.RowRange(first, end - first), b, c.RowRange(first, end - first));
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Panels<T, TVector, TLanes, TWidth>(MatrixView<T> a, MatrixView<T> b, MatrixView<T> c)
        where T : unmanaged
        where TLanes : ILanes<TVector, T>
        where TWidth : struct
    {
        var width = (typeof(TWidth) == typeof(Wide) ? 4 : 2) * TLanes.Count;
        var panelDepth = Math.Min(MostDepth, PanelBytes / (width * sizeof(T)));
        var memory = stackalloc byte[PanelBytes + (TileRows * TileBytes) + 64];
        var panel = (T*)(((nuint)memory + 63) & ~(nuint)63);
        var edge = panel + (panelDepth * width);
        fixed (T* a0 = &a.Data[a.Offset], b0 = &b.Data[b.Offset], c0 = &c.Data[c.Offset])
        {
            for (var k = 0; k < a.Columns; k += panelDepth)
            {
                var depth = Math.Min(panelDepth, a.Columns - k);
                for (var j = 0; j < b.Columns; j += width)
                {
                    var columns = Math.Min(width, b.Columns - j);
                    Pack(b0 + (k * b.RowStep) + (j * b.ColumnStep), b.RowStep, b.ColumnStep, depth, columns, panel, width);
                    for (var i = 0; i < a.Rows; i += TileRows)
                    {
                        var rows = Math.Min(TileRows, a.Rows - i);
                        var left = a0 + (i * a.RowStep) + (k * a.ColumnStep);
                        var result = c0 + (i * c.RowStep) + j;
                        if (rows == TileRows && columns == width)
                        {
                            Tile<T, TVector, TLanes, TWidth>(left, a.RowStep, a.ColumnStep, rows, panel, depth, result, c.RowStep);
                            continue;
                        }

                        new Span<T>(edge, TileRows * width).Clear();
                        Pack(result, c.RowStep, 1, rows, columns, edge, width);
                        Tile<T, TVector, TLanes, TWidth>(left, a.RowStep, a.ColumnStep, rows, panel, depth, edge, width);
                        for (var r = 0; r < rows; r++)
                        {
                            new Span<T>(edge + (r * width), columns).CopyTo(new(result + (r * c.RowStep), columns));
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack<T>(T* source, int rowStep, int columnStep, int rows, int columns, T* packed, int width)
        where T : unmanaged
    {
        if (columns < width)
        {
            new Span<T>(packed, rows * width).Clear();
        }

        for (var r = 0; r < rows; r++, source += rowStep, packed += width)
        {
            var j = 0;
            for (; columnStep == 1 && j + Vector<T>.Count <= columns; j += Vector<T>.Count)
            {
                Vector.Load(source + j).Store(packed + j);
            }

            for (; j < columns; j++)
            {
                packed[j] = source[j * columnStep];
            }
        }
    }

    // Six rows by two or four registers of the result stay in registers for the whole depth, hence the unrolling.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<T, TVector, TLanes, TWidth>(T* a, nint rowStep, nint step, int rows, T* b, int depth, T* c, nint cStep)
        where T : unmanaged
        where TLanes : ILanes<TVector, T>
        where TWidth : struct
    {
        var n = TLanes.Count;

        // Rows past the matrix's edge repeat its first; their results are thrown away.
        nint r1 = rows > 1 ? rowStep : 0, r2 = rows > 2 ? 2 * rowStep : 0, r3 = rows > 3 ? 3 * rowStep : 0;
        nint r4 = rows > 4 ? 4 * rowStep : 0, r5 = rows > 5 ? 5 * rowStep : 0;
        Load<T, TVector, TLanes, TWidth>(c, out var c00, out var c01, out var c02, out var c03);
        Load<T, TVector, TLanes, TWidth>(c + cStep, out var c10, out var c11, out var c12, out var c13);
        Load<T, TVector, TLanes, TWidth>(c + (2 * cStep), out var c20, out var c21, out var c22, out var c23);
        Load<T, TVector, TLanes, TWidth>(c + (3 * cStep), out var c30, out var c31, out var c32, out var c33);
        Load<T, TVector, TLanes, TWidth>(c + (4 * cStep), out var c40, out var c41, out var c42, out var c43);
        Load<T, TVector, TLanes, TWidth>(c + (5 * cStep), out var c50, out var c51, out var c52, out var c53);
        for (var k = 0; k < depth; k++, a += step, b += (typeof(TWidth) == typeof(Wide) ? 4 : 2) * n)
        {
            Load<T, TVector, TLanes, TWidth>(b, out var b0, out var b1, out var b2, out var b3);
            Add<T, TVector, TLanes, TWidth>(a, b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            Add<T, TVector, TLanes, TWidth>(a + r1, b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            Add<T, TVector, TLanes, TWidth>(a + r2, b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            Add<T, TVector, TLanes, TWidth>(a + r3, b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            Add<T, TVector, TLanes, TWidth>(a + r4, b0, b1, b2, b3, ref c40, ref c41, ref c42, ref c43);
            Add<T, TVector, TLanes, TWidth>(a + r5, b0, b1, b2, b3, ref c50, ref c51, ref c52, ref c53);
        }

        Store<T, TVector, TLanes, TWidth>(c, c00, c01, c02, c03);
        Store<T, TVector, TLanes, TWidth>(c + cStep, c10, c11, c12, c13);
        Store<T, TVector, TLanes, TWidth>(c + (2 * cStep), c20, c21, c22, c23);
        Store<T, TVector, TLanes, TWidth>(c + (3 * cStep), c30, c31, c32, c33);
        Store<T, TVector, TLanes, TWidth>(c + (4 * cStep), c40, c41, c42, c43);
        Store<T, TVector, TLanes, TWidth>(c + (5 * cStep), c50, c51, c52, c53);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load<T, TVector, TLanes, TWidth>(T* row, out TVector v0, out TVector v1, out TVector v2, out TVector v3)
        where T : unmanaged
        where TLanes : ILanes<TVector, T>
    {
        v0 = Unsafe.ReadUnaligned<TVector>(row);
        v1 = Unsafe.ReadUnaligned<TVector>(row + TLanes.Count);
        v2 = typeof(TWidth) == typeof(Wide) ? Unsafe.ReadUnaligned<TVector>(row + (2 * TLanes.Count)) : v0;
        v3 = typeof(TWidth) == typeof(Wide) ? Unsafe.ReadUnaligned<TVector>(row + (3 * TLanes.Count)) : v0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T, TVector, TLanes, TWidth>(
        T* factor, TVector b0, TVector b1, TVector b2, TVector b3, ref TVector c0, ref TVector c1, ref TVector c2, ref TVector c3)
        where T : unmanaged
        where TLanes : ILanes<TVector, T>
    {
        var a = TLanes.Broadcast(factor);
        c0 = TLanes.MultiplyAdd(a, b0, c0);
        c1 = TLanes.MultiplyAdd(a, b1, c1);
        if (typeof(TWidth) == typeof(Wide))
        {
            c2 = TLanes.MultiplyAdd(a, b2, c2);
            c3 = TLanes.MultiplyAdd(a, b3, c3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T, TVector, TLanes, TWidth>(T* row, TVector v0, TVector v1, TVector v2, TVector v3)
        where T : unmanaged
        where TLanes : ILanes<TVector, T>
    {
        Unsafe.WriteUnaligned(row, v0);
        Unsafe.WriteUnaligned(row + TLanes.Count, v1);
        if (typeof(TWidth) == typeof(Wide))
        {
            Unsafe.WriteUnaligned(row + (2 * TLanes.Count), v2);
            Unsafe.WriteUnaligned(row + (3 * TLanes.Count), v3);
        }
    }

    internal struct Narrow;

    internal struct Wide;
}
