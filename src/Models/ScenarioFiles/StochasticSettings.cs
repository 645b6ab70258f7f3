using ZikaCluster.Models.Documents;
using Keys = ZikaCluster.Models.ScenarioFiles.ScenarioKeys;

namespace ZikaCluster.Models.ScenarioFiles;

internal enum StochasticMethod
{
    Hybrid,
    Exact,
    Steps,
}

/// <summary>How chance decides a member's course. So many members in a row as <c>Repeats</c> share their draws.</summary>
internal sealed record StochasticSettings(StochasticMethod Method, double Step, int Repeats)
{
    /// <summary>True in a scenario with a fit, whose members take each past week's luck from a particle of its filter.</summary>
    public bool FollowsFilter { get; init; }

    /// <summary>Null if the scenario has no <c>stochastic</c>.</summary>
    public static StochasticSettings? Read(Fields scenario, ProblemList problems)
    {
        if (!scenario.Has(Keys.Stochastic))
        {
            return null;
        }

        Fields fields = Keys.Stochastic.Read(scenario);
        StochasticMethod method = Keys.ChanceMethod.Read(fields)!.Value;
        if (method == StochasticMethod.Exact && fields[Keys.ChanceStep] is { } step)
        {
            problems.Add(step.Place, Findings.StepWithExact());
        }

        if (scenario[Keys.Sensitivity] is { } sensitivity)
        {
            problems.Add(sensitivity.Place, Findings.SensitivityWithChance());
        }

        int repeats = (int)Keys.Repeats.Read(fields)!.Value;
        return new StochasticSettings(method, Keys.ChanceStep.Read(fields)!.Value, repeats)
        {
            FollowsFilter = scenario.Has(Cases.FitKeys.All),
        };
    }
}
