namespace ZikaCluster.Engine.Simulation;

/// <summary>Runs an arm's first members in both precisions, to show whether single is within the tolerance.</summary>
internal static class PrecisionPilot
{
    private const int Members = 4 * Batch.Size;

    // Of rtol, as a share of each column's peak. The rest is left for members that the pilot did not meet.
    private const double Allowed = 0.5;

    // Each member that starts again costs more than single precision saves on three.
    private const int MostRestarts = Members / 8;

    public static bool Passes(CompiledArm compiled, CancellationToken cancellation)
    {
        var single = new Batch(compiled, MethodKind.SingleSeries);
        var exact = new Batch(compiled, MethodKind.Series);
        int restarts = 0;
        for (int first = 0; first < Members; first += Batch.Size)
        {
            ReadOnlySpan<Member> tried = single.Run(first, Batch.Size, cancellation);
            ReadOnlySpan<Member> known = exact.Run(first, Batch.Size, cancellation);
            for (int i = 0; i < tried.Length; i++)
            {
                bool hasRestarted = tried[i].Method != MethodKind.SingleSeries || tried[i].Failure is not null;
                restarts += hasRestarted ? 1 : 0;
                for (int column = 0; !hasRestarted && column < compiled.Rows.Starts.Length; column++)
                {
                    var rough = single.Output(tried[i], column);
                    if (!AreClose(rough, exact.Output(known[i], column), compiled.Arm.Solver.Rtol))
                    {
                        return false;
                    }
                }
            }
        }

        GC.KeepAlive((single, exact));
        return restarts <= MostRestarts;
    }

    private static bool AreClose(ReadOnlySpan<double> tried, ReadOnlySpan<double> known, double rtol)
    {
        double peak = 0;
        double worst = 0;
        for (int row = 0; row < known.Length; row++)
        {
            if (double.IsFinite(known[row]) || double.IsFinite(tried[row]))
            {
                peak = Math.Max(peak, Math.Abs(known[row]));
                worst = Math.Max(worst, Math.Abs(tried[row] - known[row]));
            }
        }

        return worst <= Allowed * rtol * peak;
    }
}
