using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.GlobalStability;

/// <summary>
/// Counts of how runs from random states went. <c>Reached</c> has one for each equilibrium. They are evidence for
/// positivity, boundedness and global stability, and never proof.
/// </summary>
internal sealed record RandomStartResults(
    int Starts,
    double Days,
    int Negative,
    int Unbounded,
    int Unsolved,
    IReadOnlyList<int> Reached
);

/// <summary>Runs a model for a long time from many starting states.</summary>
internal sealed class RandomStartCheck(Model model, EquilibriumFinder finder, IReadOnlyList<Equilibrium> equilibria)
{
    private const int Starts = 4 * Batch.Size;
    private const int Rows = 100;
    private const double Close = 1e-3;
    private const double FewestDays = 1e4;
    private const double MostDays = 1e8;
    private const double Boundless = 1e15;
    private const double NotableGrowth = 1.2;

    public static RandomStartResults Of(ModelAnalysis analysis, CancellationToken cancellation)
    {
        IReadOnlyList<Equilibrium> equilibria = analysis.Equilibria;
        Dynamics dynamics = analysis.Dynamics;
        dynamics.Use(analysis.Values);
        var finder = new EquilibriumFinder(dynamics, analysis.Reproduction.DiseaseFree);
        var starts = new RandomStarts(dynamics, finder, equilibria, analysis.Values);
        return new RandomStartCheck(dynamics.Model.WithoutInterventions(), finder, equilibria).Run(starts, cancellation);
    }

    private RandomStartResults Run(RandomStarts starts, CancellationToken cancellation)
    {
        double days = DaysToSettle();
        var batch = new Batch(new CompiledArm(ArmOf(days)));
        int[] compartments = Vectors.Indices(model.Compartments.Length);
        int negative = 0;
        int unbounded = 0;
        int unsolved = 0;
        int[] reached = new int[equilibria.Count];
        foreach (Member member in batch.RunAll(0, Starts, cancellation, starts))
        {
            double[][] columns = Array.ConvertAll(compartments, i => batch.Output(member, i).ToArray());
            bool grows = compartments.Any(i => Grows(columns[i], finder.Scales[i]));
            if (member.Failure?.Kind == FailureKind.Negative)
            {
                negative++;
            }
            else if (member.Failure?.Kind == FailureKind.NotFinite || grows)
            {
                unbounded++;
            }
            else if (member.Failure is not null)
            {
                unsolved++;
            }
            else if (EquilibriumReached(columns) is { } index)
            {
                reached[index]++;
            }
        }

        return new RandomStartResults(Starts, days, negative, unbounded, unsolved, reached);
    }

    // A power of ten, and long enough for the slowest approach to any equilibrium to shrink by e²⁵.
    private double DaysToSettle()
    {
        IEnumerable<double> rates = equilibria.SelectMany(point => point.Eigenvalues, (_, value) => value.Real);
        IEnumerable<double> speeds = rates.Select(Math.Abs).Where(rate => rate > 0);
        double slowest = speeds.DefaultIfEmpty(1).Min();
        double days = Math.Clamp(25 / slowest, FewestDays, model.VariesInTime ? FewestDays : MostDays);
        return Math.Pow(10, Math.Ceiling(Math.Log10(days)));
    }

    private Arm ArmOf(double days) =>
        new()
        {
            Model = model,
            Days = new TimeSettings(Start: null, Days: days, Step: days / Rows).RowDays(),
            Outputs = model.Compartments,
            Members = Starts,
            Seed = 0,
            Sampling = SamplingMethod.Random,
            Solver = SolverSettings.Default with { Rtol = 1e-7, Atol = 1e-12 * finder.Scales.Min() },
            Trajectories = 0,
        };

    private static bool Grows(double[] column, double scale)
    {
        double last = column[^1];
        double earlyPeak = column[..(Rows / 2)].Max();
        bool isStillRising = last > scale && last > NotableGrowth * earlyPeak;
        return isStillRising || column.Any(value => value > Boundless * scale);
    }

    private int? EquilibriumReached(double[][] columns)
    {
        double[] end = Array.ConvertAll(columns, column => column[^1]);
        if (finder.Polish(end) is not { } rest || !(finder.Distance(rest, end) < Close))
        {
            return null;
        }

        int index = equilibria.ToList().FindIndex(point => finder.AreOne(point.State, rest));
        return index < 0 ? null : index;
    }
}
