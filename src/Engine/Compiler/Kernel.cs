using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Loads and stores go to <c>vectors</c>, broadcasts come from <c>numbers</c>, and <c>scratch</c> links a kernel's methods.
/// </summary>
internal unsafe delegate void KernelMethod(double* vectors, double* numbers, double* scratch);

/// <summary>A routine as machine code. It keeps no state, so threads share it.</summary>
internal sealed unsafe class Kernel(KernelMethod[] methods, int scratchLength)
{
    // An instruction is kept as the key, as intermediate code and as machine code.
    private const int BytesPerInstruction = 100;

    private static readonly Recent<Request, Kernel> Cache = new(256, (request, _) => BytesPerInstruction * request.Code.LongLength);

    /// <summary>The doubles of scratch that a call needs.</summary>
    public int ScratchLength { get; } = scratchLength;

    /// <summary>To be called in order.</summary>
    public KernelMethod[] Methods => methods;

    public bool IsEmpty => methods.Length == 0;

    /// <summary>
    /// Compiles a routine whose slots lie <paramref name="slotStride"/> doubles apart. Arms that differ only in values
    /// share one.
    /// </summary>
    public static Kernel Compile(Routine routine, VectorWidth width, int slotStride)
    {
        var request = new Request(routine.Code, width, slotStride);
        return Cache.GetOrAdd(request, () => KernelEmitter.Emit(routine.Code, width, slotStride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double* vectors, double* numbers, double* scratch)
    {
        foreach (KernelMethod method in methods)
        {
            method(vectors, numbers, scratch);
        }
    }

    private sealed record Request(Instruction[] Code, VectorWidth Width, int SlotStride)
    {
        public bool Equals(Request? other) =>
            other is not null
            && Width == other.Width
            && SlotStride == other.SlotStride
            && Code.AsSpan().SequenceEqual(other.Code);

        public override int GetHashCode() => Code.Aggregate(SlotStride, HashCode.Combine);
    }
}
