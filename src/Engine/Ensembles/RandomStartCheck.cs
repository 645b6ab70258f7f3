using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// Counts of how runs from random states went. <c>Reached</c> has one for each equilibrium. They are evidence for
/// positivity, boundedness and global stability, and never proof.
/// </summary>
internal sealed record TrialResults(
    int Starts,
    double Days,
    int Negative,
    int Unbounded,
    int Unsolved,
    IReadOnlyList<int> Reached
);

/// <summary>Runs a model for a long time from many starting states.</summary>
internal sealed class RandomStartCheck(Dynamics dynamics, EquilibriumFinder points, double[] dayZero) : IDraws
{
    private const int Starts = 4 * Batch.Size;
    private const int Rows = 100;
    private const double Close = 1e-3;

    public static TrialResults Of(ModelAnalysis analysis, CancellationToken cancellation)
    {
        IReadOnlyList<Equilibrium> equilibria = analysis.Equilibria;
        analysis.Dynamics.Use(analysis.Values);
        var points = new EquilibriumFinder(analysis.Dynamics, analysis.Reproduction.DiseaseFree);
        return new RandomStartCheck(analysis.Dynamics, points, analysis.Values).Run(equilibria, cancellation);
    }

    private TrialResults Run(IReadOnlyList<Equilibrium> equilibria, CancellationToken cancellation)
    {
        Model model = dynamics.Calculus.Model.WithoutInterventions();

        // Long enough for the slowest approach to any equilibrium to shrink by e²⁵.
        double slowest = equilibria
            .SelectMany(point => point.Eigenvalues)
            .Select(value => Math.Abs(value.Real))
            .Where(rate => rate > 0)
            .DefaultIfEmpty(1)
            .Min();
        double days = Math.Pow(10, Math.Ceiling(Math.Log10(Math.Clamp(25 / slowest, 1e4, model.VariesInTime ? 1e4 : 1e8))));
        var batch = new Batch(
            new CompiledArm(
                new Arm
                {
                    Model = model,
                    Days = new TimeSettings(Start: null, Days: days, Step: days / Rows).RowDays(),
                    Outputs = model.Compartments,
                    Members = Starts,
                    Seed = 0,
                    Sampling = SamplingMethod.Random,
                    Solver = SolverSettings.Default with { Rtol = 1e-7, Atol = 1e-12 * points.Scales.Min() },
                    Trajectories = 0,
                }
            )
        );

        (int negative, int unbounded, int unsolved, int[] reached) = (0, 0, 0, new int[equilibria.Count]);
        foreach (Member member in batch.RunAll(0, Starts, cancellation, draw: this))
        {
            double[][] columns = [.. model.Compartments.Select((_, i) => batch.Output(member, i).ToArray())];
            if (member.Failure?.Kind == FailureKind.Negative)
            {
                negative++;
            }
            else if (
                member.Failure?.Kind == FailureKind.NotFinite
                || columns.Zip(points.Scales).Any(entry => Grows(entry.First, entry.Second))
            )
            {
                unbounded++;
            }
            else if (member.Failure is not null)
            {
                unsolved++;
            }
            else if (IndexOfEnd(equilibria, [.. columns.Select(column => column[^1])]) is >= 0 and var index)
            {
                reached[index]++;
            }
        }

        return new TrialResults(Starts, days, negative, unbounded, unsolved, reached);
    }

    /// <summary>Shares each group out at random. Its size varies too, unless some total is conserved.</summary>
    public Symbol? Draw(int member, Span<double> slots)
    {
        dayZero.CopyTo(slots);
        ulong draws = (ulong)member << 32;
        Symbol[] tallies = dynamics.Calculus.Tallies;
        foreach (int[] whole in dynamics.Calculus.Groups.All)
        {
            int[] group = [.. whole.Where(i => !tallies.Contains(dynamics.Compartments[i]))];
            double[] shares = [.. group.Select(_ => Math.Pow(Math.Log(Random()), 2))];
            double total =
                group.Sum(i => dynamics.Initial[i]) * (points.Conserved.Count > tallies.Length ? 1 : Math.Pow(4, (2 * Random()) - 1));
            foreach ((int i, double share) in group.Zip(shares))
            {
                slots[dynamics.Compartments[i].Slot] = total * share / shares.Sum();
            }
        }

        return null;

        double Random() => Hashing.Level(Hashing.At(2, draws++));
    }

    private static bool Grows(double[] column, double scale) =>
        column.Any(value => value > 1e15 * scale) || (column[^1] > scale && column[^1] > 1.2 * column[..(Rows / 2)].Max());

    private int IndexOfEnd(IReadOnlyList<Equilibrium> equilibria, double[] end) =>
        points.Polish(end) is { } rest && points.Distance(rest, end) < Close
            ? equilibria.ToList().FindIndex(point => points.AreOne(point.State, rest))
            : -1;
}
