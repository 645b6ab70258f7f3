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

    private static readonly Recent<Request, Kernel> Cache = new(256, (request, _) => BytesOf(request.Routine));

    /// <summary>The doubles of scratch that a call needs.</summary>
    public int ScratchLength { get; } = scratchLength;

    /// <summary>To be called in order.</summary>
    public KernelMethod[] Methods => methods;

    public static long BytesOf(Routine routine) => BytesPerInstruction * routine.Code.LongLength;

    /// <summary>
    /// Compiles a routine whose slots lie <paramref name="slotStride"/> doubles apart. Arms that differ only in values
    /// share one.
    /// </summary>
    public static Kernel Compile(Routine routine, VectorWidth width, int slotStride) =>
        Compile(new Request(routine, width, slotStride, Loops: false));

    /// <summary>The same where a slot is the start of a column, and a vector holds adjacent rows.</summary>
    public static Kernel CompileForRows(Routine routine, VectorWidth width) =>
        Compile(new Request(routine, width, SlotStride: 1, Loops: true));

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
        Cache.GetOrAdd(request, () => KernelEmitter.Emit(request.Routine.Code, request.Width, request.SlotStride, request.Loops));

    private sealed record Request(Routine Routine, VectorWidth Width, int SlotStride, bool Loops);
}
