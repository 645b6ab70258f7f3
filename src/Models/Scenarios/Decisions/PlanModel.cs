using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Strata;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// The model of a decision's plans, in which each choice is one more parameter. By default it has its least value.
/// </summary>
internal sealed record PlanModel(DecisionEntry Decision, ModelFile File, Shapes? Shapes)
{
    public string[] Choices => [.. Decision.Choices.Select(choice => choice.Name).Distinct()];

    /// <summary>Null if there are errors.</summary>
    public static PlanModel? Of(ScenarioFile scenario, ModelFile model, FileFinder findFile, ProblemList problems)
    {
        DecisionEntry decision = scenario.Decision!;
        DecisionChecks.OfNames(scenario, model, problems);
        if (problems.HasErrors)
        {
            return null;
        }

        Assignment[] least = [.. decision.Choices.Select(choice => new Assignment(choice.Key, choice.Min))];
        ModelFile file = DefinedParameters.AddTo(model, least, problems);
        Shapes.TryOf(file, findFile, problems, out Shapes? shapes);
        var plans = new PlanModel(decision, file, shapes);
        double cells = plans.Choices.Sum(name => plans.Shapes?.OfValue(name).CellCount ?? 1);
        if (cells > Limits.Choices)
        {
            problems.Add(decision.Choices[0].Key.Place, Findings.TooManyChoices(cells));
        }

        return problems.HasErrors ? null : plans;
    }

    public ArmEntry ArmOf(ChosenPlan plan)
    {
        Place place = Decision.Place;
        return ArmOf(plan.Arm, plan.Values.Select(one => Assigned(one.Key, one.Value)));

        Assignment Assigned(string name, double value) => new(new ScalarNode(place, name), Formula.Of(value, place));
    }

    public ArmEntry ArmOf(string name, IEnumerable<Assignment> values)
    {
        var key = new ScalarNode(Decision.Place, name);
        var overrides = new Overrides([.. values], []);
        return new(key, overrides, Decision.Interventions, []) { IsPlan = true };
    }
}
