using ZikaCluster.Models.Documents;
using Keys = ZikaCluster.Models.ScenarioFiles.ScenarioKeys;

namespace ZikaCluster.Models.ScenarioFiles;

internal enum SolverMethod
{
    Auto,
    Taylor,
    DormandPrince,
    Stiff,
    Rk4,
}

internal enum Precision
{
    Auto,
    Double,
}

/// <summary>How members are integrated. <c>Step</c> is RK4's fixed step, and <c>MaxStep</c> bounds an adaptive one.</summary>
internal sealed record SolverSettings(SolverMethod Method, double Rtol, double Atol, int MaxSteps, double? Step, double? MaxStep)
{
    public Precision Precision { get; init; }

    public static SolverSettings Default { get; } = Read(Keys.All.Open(null, new ProblemList()), new ProblemList());

    public static SolverSettings Read(Fields scenario, ProblemList problems)
    {
        Fields fields = Keys.Solver.Read(scenario);
        var solver = new SolverSettings(
            Keys.Method.Read(fields)!.Value,
            Keys.Rtol.Read(fields)!.Value,
            Keys.Atol.Read(fields)!.Value,
            (int)Keys.MaxSteps.Read(fields)!.Value,
            Keys.FixedStep.Read(fields),
            Keys.MaxStep.Read(fields)
        )
        {
            Precision = Keys.Precision.Read(fields)!.Value,
        };
        if (solver.Method == SolverMethod.Rk4 && !fields.Has(Keys.FixedStep))
        {
            problems.Add(fields[Keys.Method]!.Place, Findings.Rk4WithoutStep());
        }
        else if (solver.Method != SolverMethod.Rk4 && fields[Keys.FixedStep] is { } step)
        {
            problems.Add(step.Place, Findings.StepWithoutRk4());
        }

        return solver;
    }
}
