using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Runs members, on the calling thread.</summary>
internal static unsafe class EnsembleWork
{
    // A thread's next piece is nearly always of the same arm, and fresh memory costs a page fault for every 4 KB.
    [ThreadStatic]
    private static (CompiledArm? Compiled, Batch Batch, EnsembleAccumulator Tally) _last;

    /// <summary>Between batches it calls <paramref name="giveWay"/>, which may run a piece of another arm.</summary>
    public static WorkResult Run(CompiledArm compiled, int piece, CancellationToken cancellation, Action? giveWay = null)
    {
        var plan = MemberRanges.Of(compiled.Arm);
        int first = plan.FirstOf(piece),
            end = plan.FirstOf(piece + 1),
            outputs = compiled.Arm.Outputs.Count;
        if (_last.Compiled != compiled)
        {
            _last = (compiled, new Batch(compiled), new EnsembleAccumulator(compiled.Arm, plan.CountOf(0)));
        }

        (_, Batch batch, EnsembleAccumulator tally) = _last;
        tally.Reset(piece);
        int[] bandBlocks =
        [
            .. compiled.Rows.Starts[..outputs].SelectMany(start => CellBatch.BlocksOf(start, compiled.Arm.Days.Length)),
        ];
        int[] scalarBlocks = [.. CellBatch.BlocksOf(batch.ScalarsStart, tally.ScalarCount)];
        double[] stored = new double[Math.Max(0, Math.Min(end, compiled.Arm.StoredMembers) - first) * tally.ScalarCount];
        Span<nint> succeeded = stackalloc nint[Batch.Size];
        int[] order = MemberOrder.Of(compiled.Sampler, first, end, firstFree: compiled.Arm.Trajectories);
        for (int next = 0; next < order.Length; next += Batch.Size)
        {
            giveWay?.Invoke();
            int count = 0;
            ReadOnlySpan<Member> members = batch.Run(order.AsSpan(next, Math.Min(Batch.Size, order.Length - next)), cancellation);
            foreach (Member member in members)
            {
                if (member.Index < compiled.Arm.StoredMembers)
                {
                    batch.Scalars(member).CopyTo(stored.AsSpan((member.Index - first) * tally.ScalarCount));
                }

                for (int output = 0; member.Index < compiled.Arm.Trajectories && output < outputs; output++)
                {
                    tally.AddTrajectory(batch.Output(member, output), member.Failure);
                }

                if (member.Failure is null)
                {
                    succeeded[count++] = (nint)member.Rows;
                    tally.Events.Add(member);
                }
                else
                {
                    tally.AddFailure(member.Index, member.Failure, batch.Scalars(member));
                }
            }

            tally.Add(
                members.Length,
                new CellBatch(succeeded[..count], bandBlocks),
                new CellBatch(succeeded[..count], scalarBlocks)
            );
        }

        tally.Shrink();
        var writer = new ByteWriter();
        tally.Write(writer);
        return new WorkResult(writer.Written, end - first, stored, first);
    }

    /// <summary>The scalars of any members, worked out again. A member is a pure function of its arm and its index.</summary>
    public static double[] Replay(CompiledArm compiled, int first, int count, CancellationToken cancellation)
    {
        var batch = new Batch(compiled);
        List<double> scalars = [];
        foreach (Member member in batch.RunAll(first, count, cancellation))
        {
            scalars.AddRange(batch.Scalars(member));
        }

        GC.KeepAlive(batch);
        return [.. scalars];
    }
}
