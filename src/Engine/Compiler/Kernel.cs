using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Loads and stores go to <c>vectors</c>, broadcasts come from <c>numbers</c>, and <c>scratch</c> links a kernel's methods.
/// One that was compiled for rows goes on along <c>vectors</c> until it has reached <c>end</c>.
/// </summary>
internal unsafe delegate void KernelMethod(double* vectors, double* numbers, double* scratch, double* end);

/// <summary>A routine as machine code. It keeps no state, so threads share it.</summary>
internal sealed unsafe class Kernel(KernelMethod[] methods, int scratchLength, int lanes)
{
    // An instruction is kept as the key, as intermediate code and as machine code.
    private const int BytesPerInstruction = 100;

    private static readonly Recent<Request, Kernel> Cache = new(256, (request, _) => BytesPerInstruction * request.Code.LongLength);

    /// <summary>The doubles of scratch that a call needs.</summary>
    public int ScratchLength { get; } = scratchLength;

    /// <summary>To be called in order.</summary>
    public KernelMethod[] Methods => methods;

    /// <summary>
    /// Compiles a routine whose slots lie <paramref name="slotStride"/> doubles apart. Arms that differ only in values
    /// share one.
    /// </summary>
    public static Kernel Compile(Routine routine, VectorWidth width, int slotStride) =>
        Compile(new Request(routine.Code, width, slotStride, Loops: false));

    /// <summary>The same where a slot is the start of a column, and a vector holds adjacent rows.</summary>
    public static Kernel CompileForRows(Routine routine, VectorWidth width) =>
        Compile(new Request(routine.Code, width, SlotStride: 1, Loops: true));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double* vectors, double* numbers, double* scratch)
    {
        foreach (KernelMethod method in methods)
        {
            method(vectors, numbers, scratch, null);
        }
    }

    /// <summary>For at least one row. The last vector may pass the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunRows(double* first, double* end, double* numbers, double* scratch)
    {
        if (methods is [var only])
        {
            only(first, numbers, scratch, end);
            return;
        }

        // Scratch holds one vector's values from one method to the next.
        for (; first < end && methods.Length > 0; first += lanes)
        {
            Run(first, numbers, scratch);
        }
    }

    private static Kernel Compile(Request request) =>
        Cache.GetOrAdd(request, () => KernelEmitter.Emit(request.Code, request.Width, request.SlotStride, request.Loops));

    private sealed record Request(Instruction[] Code, VectorWidth Width, int SlotStride, bool Loops)
    {
        public bool Equals(Request? other) =>
            other is not null
            && Width == other.Width
            && SlotStride == other.SlotStride
            && Loops == other.Loops
            && Code.AsSpan().SequenceEqual(other.Code);

        public override int GetHashCode() => Code.Aggregate(SlotStride, HashCode.Combine);
    }
}
