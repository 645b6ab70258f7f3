using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// Loads and stores go to <c>vectors</c>, broadcasts come from <c>numbers</c> or <c>floats</c>, and <c>scratch</c> links a
/// kernel's methods. One that was compiled for rows goes on along <c>vectors</c> until it has reached <c>end</c>.
/// </summary>
internal unsafe delegate void KernelMethod(double* vectors, double* numbers, double* scratch, double* end, float* floats);

/// <summary>A routine as machine code. It keeps no state, so threads share it.</summary>
internal sealed unsafe class Kernel(KernelMethod[] methods, int scratchLength, int rowsAtOnce)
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
        Compile(new Request(routine, width, slotStride, RowsAtOnce: 0));

    /// <summary>The same where a slot is the start of a column, and a vector holds adjacent rows.</summary>
    public static Kernel CompileForRows(Routine routine, VectorWidth width, int rowsAtOnce) =>
        Compile(new Request(routine, width, SlotStride: 1, rowsAtOnce));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double* vectors, double* numbers, double* scratch, float* floats = null)
    {
        foreach (KernelMethod method in methods)
        {
            method(vectors, numbers, scratch, null, floats);
        }
    }

    /// <summary>For at least one row. The last vector may pass the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunRows(double* first, double* end, double* numbers, double* scratch, float* floats = null)
    {
        if (methods is [var only])
        {
            only(first, numbers, scratch, end, floats);
            return;
        }

        // Scratch holds one vector's values from one method to the next.
        for (; first < end && methods.Length > 0; first += rowsAtOnce)
        {
            Run(first, numbers, scratch, floats);
        }
    }

    private static Kernel Compile(Request request) =>
        Cache.GetOrAdd(
            request, () => KernelEmitter.Emit(request.Routine.Code, request.Width, request.SlotStride, request.RowsAtOnce)
        );

    private sealed record Request(Routine Routine, VectorWidth Width, int SlotStride, int RowsAtOnce);
}
