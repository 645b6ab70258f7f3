using System.Runtime.CompilerServices;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// Measures how much the values of an arm's batches overlap. Only a batch that straddles a quantile can misplace it, and
/// <see cref="MemberOrder"/> fills each batch with members whose draws are close. So if few batches overlap, the sketch may
/// keep a random few from each.
/// </summary>
internal static class BatchOverlap
{
    // With fewer members, even a small overlap leaves nothing to gain.
    private const int LeastMembers = 750_000;
    private const int Batches = 128;
    private const int MostCells = 8_192;

    // Values this close may be misranked, since a quantile is promised only to a thousandth of its value.
    private const double Alike = 1e-4;

    private static readonly ConditionalWeakTable<CompiledArm, object> Known = [];

    /// <summary>The greatest share of batches that straddle one value of an output, on a fixed pilot.</summary>
    public static double Of(CompiledArm compiled, Batch batch, CancellationToken cancellation)
    {
        bool isLarge = compiled.Arm is { Members: >= LeastMembers, Stochastic: null };
        bool isWorthMeasuring = isLarge && MemberRanges.Of(compiled.Arm).Size >= Batches * Batch.Size;
        return isWorthMeasuring ? (double)Known.GetValue(compiled, _ => Measure(compiled, batch, cancellation)) : 1;
    }

    private static double Measure(CompiledArm compiled, Batch batch, CancellationToken cancellation)
    {
        Arm arm = compiled.Arm;
        int[] order = MemberOrder.Of(compiled.Sampler, 0, MemberRanges.Of(arm).Size, firstFree: 0);
        int stride = 1 + (arm.Outputs.Count * arm.Days.Length / MostCells);
        int rows = (arm.Days.Length + stride - 1) / stride;
        (double Low, double High)[][] ranges = new (double, double)[Batches][];
        for (int tried = 0; tried < Batches; tried++)
        {
            ranges[tried] = new (double, double)[arm.Outputs.Count * rows];
            Array.Fill(ranges[tried], (double.PositiveInfinity, double.NegativeInfinity));
            foreach (Member member in batch.Run(order.AsSpan(tried * (order.Length / Batches), Batch.Size), cancellation))
            {
                for (int output = 0; output < arm.Outputs.Count; output++)
                {
                    Widen(ranges[tried].AsSpan(output * rows, rows), batch.Output(member, output), stride);
                }
            }
        }

        // One more than was seen, since a pilot that saw none has not shown that there are none.
        int most = 0;
        for (int cell = 0; cell < ranges[0].Length; cell++)
        {
            most = Math.Max(most, MostOverlapping(ranges, cell));
        }

        return Math.Min(1, (most + 1.0) / Batches);
    }

    // What is undefined ranks above all else.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(Span<(double Low, double High)> ranges, ReadOnlySpan<double> column, int stride)
    {
        for (int i = 0; i < ranges.Length; i++)
        {
            double value = double.IsFinite(column[i * stride]) ? column[i * stride] : double.MaxValue;
            (double low, double high) = ranges[i];
            ranges[i] = (double.MinNative(low, value), double.MaxNative(high, value));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MostOverlapping((double Low, double High)[][] ranges, int cell)
    {
        Span<double> lows = stackalloc double[Batches];
        Span<double> highs = stackalloc double[Batches];
        int count = 0;
        foreach ((double Low, double High)[] ofBatch in ranges)
        {
            (lows[count], highs[count]) = ofBatch[cell];
            count += highs[count] - lows[count] > Alike * Math.Abs(lows[count]) ? 1 : 0;
        }

        lows[..count].Sort();
        highs[..count].Sort();
        int most = 0;
        for (int begun = 0, ended = 0; begun < count; begun++)
        {
            while (highs[ended] <= lows[begun])
            {
                ended++;
            }

            most = Math.Max(most, begun + 1 - ended);
        }

        return most;
    }
}
