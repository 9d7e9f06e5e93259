using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RvNotebooks;

/// <summary>A SIMD register of floats or doubles, so that one kernel compiles for every width.</summary>
internal unsafe interface ILanes<TVector, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TVector Broadcast(T value);

    static abstract TVector Broadcast(T* source);

    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>sum + (value >> shift), with the lanes read as 64-bit whole numbers.</summary>
    static abstract TVector AddShiftedBits(TVector sum, TVector value, int shift);

    /// <summary>from − value, likewise.</summary>
    static abstract TVector SubtractBits(ulong from, TVector value);
}

internal readonly unsafe struct Lanes512<T> : ILanes<Vector512<T>, T>
    where T : unmanaged
{
    public static int Count => Vector512<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Broadcast(T value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Broadcast(T* source) => Vector512.Create(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplyAdd(Vector512<T> left, Vector512<T> right, Vector512<T> addend) => typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(left.AsDouble(), right.AsDouble(), addend.AsDouble()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Multiply(Vector512<T> left, Vector512<T> right) => left * right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> AddShiftedBits(Vector512<T> sum, Vector512<T> value, int shift) =>
        (sum.As<T, ulong>() + (value.As<T, ulong>() >> shift)).As<ulong, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> SubtractBits(ulong from, Vector512<T> value) =>
        (Vector512.Create(from) - value.As<T, ulong>()).As<ulong, T>();
}

internal readonly unsafe struct PortableLanes<T> : ILanes<Vector<T>, T>
    where T : unmanaged
{
    public static int Count => Vector<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Broadcast(T value) => new(value);

    // The compiler would broadcast from a register, which takes a turn from the multiplications. A load does not.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Broadcast(T* source) =>
        !Avx.IsSupported || Vector<T>.Count != Vector256<T>.Count ? new(*source)
        : typeof(T) == typeof(float) ? Avx.BroadcastScalarToVector256((float*)source).As<float, T>().AsVector()
        : Avx.BroadcastScalarToVector256((double*)source).As<double, T>().AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> MultiplyAdd(Vector<T> left, Vector<T> right, Vector<T> addend) => typeof(T) == typeof(float)
        ? Vector.MultiplyAddEstimate(left.As<T, float>(), right.As<T, float>(), addend.As<T, float>()).As<float, T>()
        : Vector.MultiplyAddEstimate(left.As<T, double>(), right.As<T, double>(), addend.As<T, double>()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Multiply(Vector<T> left, Vector<T> right) => left * right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> AddShiftedBits(Vector<T> sum, Vector<T> value, int shift) =>
        (sum.As<T, ulong>() + (value.As<T, ulong>() >> shift)).As<ulong, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> SubtractBits(ulong from, Vector<T> value) =>
        (Vector.Create(from) - value.As<T, ulong>()).As<ulong, T>();
}
