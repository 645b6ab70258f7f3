using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Runs members, on the calling thread.</summary>
internal static unsafe class EnsembleWork
{
    // What a thread keeps between ranges is in no one's plan, so it must be small.
    private static readonly long MostKeptBytes = Heap.Limit / 256;

    // A thread's next range is nearly always of the same arm, and fresh memory costs a page fault for every 4 KB.
    [ThreadStatic]
    private static (CompiledArm? Compiled, Batch Batch, EnsembleAccumulator Accumulator) _last;

    public static WorkResult Run(CompiledArm compiled, int range, CancellationToken cancellation)
    {
        Arm arm = compiled.Arm;
        var ranges = MemberRanges.Of(arm);
        int first = ranges.FirstOf(range);
        int end = ranges.FirstOf(range + 1);
        if (_last.Compiled != compiled)
        {
            _last = (
                compiled, new Batch(compiled, compiled.FirstMethod(cancellation)), new EnsembleAccumulator(arm, ranges.CountOf(0))
            );
        }

        (_, Batch batch, EnsembleAccumulator accumulator) = _last;
        accumulator.Reset(range, BatchOverlap.Of(compiled, batch, cancellation));
        int[] bandBlocks = BandBlocks(compiled);
        int[] scalarBlocks = [.. CellBatch.BlocksOf(batch.ScalarsStart, accumulator.ScalarCount)];
        int storedMembers = Math.Clamp(arm.StoredMembers, first, end) - first;

        // Groups of repeats are summarised from every member's scalars.
        int kept = accumulator.Chance is null ? storedMembers : end - first;
        double[] stored = new double[kept * accumulator.ScalarCount];
        Span<nint> succeeded = stackalloc nint[Batch.Size];
        int[] order = MemberOrder.Of(compiled.Sampler, first, end, firstFree: arm.Trajectories);
        for (int next = 0; next < order.Length; next += Batch.Size)
        {
            int count = 0;
            int size = Math.Min(Batch.Size, order.Length - next);
            ReadOnlySpan<Member> members = batch.Run(order.AsSpan(next, size), cancellation);
            foreach (Member member in members)
            {
                if (member.Index < first + kept)
                {
                    batch.Scalars(member).CopyTo(stored.AsSpan((member.Index - first) * accumulator.ScalarCount));
                }

                for (int output = 0; member.Index < arm.Trajectories && output < arm.Outputs.Count; output++)
                {
                    accumulator.AddTrajectory(batch.Output(member, output), member.Failure);
                }

                if (member.Failure is null)
                {
                    succeeded[count++] = (nint)member.Rows;
                    accumulator.Events.Add(member);
                }
                else
                {
                    accumulator.AddFailure(member.Index, member.Failure, batch.Scalars(member));
                }
            }

            var rows = new CellBatch(succeeded[..count], bandBlocks);
            var scalars = new CellBatch(succeeded[..count], scalarBlocks);
            accumulator.Add(members.Length, rows, scalars);
        }

        accumulator.Chance?.Add(first, stored, accumulator.ScalarCount);
        Array.Resize(ref stored, storedMembers * accumulator.ScalarCount);
        accumulator.Shrink();
        var writer = new ByteWriter();
        accumulator.Write(writer);
        if (writer.Written.Length > MostKeptBytes)
        {
            _last = default;
        }

        return new WorkResult(writer.Written, end - first, stored, first);
    }

    /// <summary>The scalars of any members, worked out again. A member is a pure function of its arm and its index.</summary>
    public static double[] Replay(CompiledArm compiled, int first, int count, CancellationToken cancellation)
    {
        var batch = new Batch(compiled, compiled.FirstMethod(cancellation));
        List<double> scalars = [];
        foreach (Member member in batch.RunAll(first, count, cancellation))
        {
            scalars.AddRange(batch.Scalars(member));
        }

        GC.KeepAlive(batch);
        return [.. scalars];
    }

    private static int[] BandBlocks(CompiledArm compiled)
    {
        List<int> blocks = [];
        for (int output = 0; output < compiled.Arm.Outputs.Count; output++)
        {
            blocks.AddRange(CellBatch.BlocksOf(compiled.Rows.Starts[output], compiled.Arm.Days.Length));
        }

        return [.. blocks];
    }
}
