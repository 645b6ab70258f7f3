using System.Globalization;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>A scenario as its file states it. Null stands for a key whose default depends on the model.</summary>
internal sealed record ScenarioFile
{
    public required string Name { get; init; }

    public required string Title { get; init; }

    public required ScalarNode? Model { get; init; }

    public required ScalarNode? Preset { get; init; }

    public required Overrides Overrides { get; init; }

    public required TimeSettings Time { get; init; }

    public required int? Members { get; init; }

    public required long Seed { get; init; }

    public required SamplingMethod Sampling { get; init; }

    public required SolverSettings Solver { get; init; }

    public required IReadOnlyList<ScalarNode>? Outputs { get; init; }

    public required int Trajectories { get; init; }

    public required IReadOnlyList<Assignment>? Measures { get; init; }

    public required IReadOnlyList<InterventionEntry> Interventions { get; init; }

    /// <summary>Those of <c>what_if</c>, then those of <c>sweep</c>.</summary>
    public required IReadOnlyList<ArmEntry> Arms { get; init; }

    public required Sensitivity? Sensitivity { get; init; }

    public required Place SensitivityPlace { get; init; }

    public required FitEntry? Fit { get; init; }

    /// <summary>The file's top level, as written.</summary>
    public required Fields Written { get; init; }

    /// <summary>Where to report that the run as a whole is too large.</summary>
    public required Place SizePlace { get; init; }
}

internal enum SamplingMethod
{
    Random,
    LatinHypercube,
    Sobol,
}

internal enum Sensitivity
{
    Sobol,
    Prcc,
}

internal enum SolverMethod
{
    Auto,
    DormandPrince,
    Stiff,
    Rk4,
}

/// <summary>How members are integrated. <c>Step</c> is RK4's fixed step, and <c>MaxStep</c> bounds an adaptive one.</summary>
internal sealed record SolverSettings(
    SolverMethod Method = SolverMethod.Auto,
    double Rtol = 1e-6,
    double Atol = 1e-9,
    int MaxSteps = 100_000,
    double? Step = null,
    double? MaxStep = null
);

internal sealed record TimeSettings(DateOnly? Start = null, double Days = 365, double Step = 1)
{
    /// <summary>Rows are at 0, step, 2·step, … and at the last day. A multiple within rounding of the end is the end.</summary>
    public double RowCount => Math.Max(1, Math.Ceiling((Days / Step) - 1e-9)) + 1;

    public double[] RowDays()
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        double[] days = new double[(int)RowCount];
        for (int row = 0; row < days.Length - 1; row++)
        {
            // Fifteen digits turn 3 × 0.1 into 0.3.
            double day = row * Step;
            days[row] = double.IsInteger(day) ? day : double.Parse(day.ToString("G15", invariant), invariant);
        }

        days[^1] = Days;
        return days;
    }
}
