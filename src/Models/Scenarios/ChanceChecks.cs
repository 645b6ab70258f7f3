using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>What must hold for a model to be run in whole numbers.</summary>
internal static class ChanceChecks
{
    private const double Rounding = 1e-9;

    public static void OfBaseline(Arm arm, ScenarioFile file, ProblemList problems)
    {
        if (arm.Stochastic is not { } chance || problems.HasErrors)
        {
            return;
        }

        Model model = arm.Model;
        Place place = file.Written[ScenarioKeys.Stochastic]!.Place;
        if (arm.Members % chance.Repeats != 0)
        {
            problems.Add(
                file.Written[ScenarioKeys.Members]?.Place ?? place, Findings.MembersNotInGroups(arm.Members, chance.Repeats)
            );
        }

        foreach (Flow flow in model.Flows.Where(flow => AreOfTwoKinds(flow.From, flow.To)))
        {
            problems.Add(place, Findings.CountedJoinsContinuous($"the flow {flow.Name}", flow.From!.Name, flow.To!.Name));
        }

        OfInterventions(arm, problems);
        if (TooLarge(arm, chance) is { } tooLarge)
        {
            problems.Add(place, tooLarge);
        }

        foreach ((string name, double total) in CountedShares(model))
        {
            problems.Add(place, Findings.SharesAreCounted(name, total));
        }

        IEnumerable<Symbol> amounts = model.Compartments.Where(one => one.IsContinuous);
        string[] carriers = [.. amounts.Where(one => one.IsInfected).Select(one => one.Name)];
        if (carriers.Length > 0)
        {
            problems.Add(
                place, Findings.InfectedAreContinuous(carriers, areAll: model.Compartments.All(one => one.IsContinuous))
            );
        }
    }

    public static void OfInterventions(Arm arm, ProblemList problems)
    {
        if (arm.Stochastic is not { } chance || problems.HasErrors)
        {
            return;
        }

        double stepsPerDay = chance.Method == StochasticMethod.Exact ? 1 : 1 / chance.Step;
        bool missesDays = Math.Abs(stepsPerDay - Math.Round(stepsPerDay)) > Rounding;
        foreach (Intervention one in arm.Model.Interventions)
        {
            if (missesDays && one.Triggers.Any(test => arm.Model.UsesOf(test).HasFlag(Uses.Incidence)))
            {
                problems.Add(one.Switch.Place, Findings.StepMissesDays(chance.Step));
            }

            if (one.Move is var (from, to, size, _) && AreOfTwoKinds(from, to))
            {
                problems.Add(size.Place, Findings.CountedJoinsContinuous($"the move of {one.Name}", from!.Name, to!.Name));
            }
        }
    }

    private static bool AreOfTwoKinds(Symbol? from, Symbol? to) =>
        from is not null && to is not null && from.IsContinuous != to.IsContinuous;

    private static Finding? TooLarge(Arm arm, StochasticSettings chance)
    {
        Model model = arm.Model;
        bool isExact = chance.Method == StochasticMethod.Exact;
        if (isExact && model.VariesBetweenEvents && model.Compartments.Length > Limits.Compartments)
        {
            return Findings.TooManyCellsForExact();
        }

        double days = model.BurnIn + arm.LastDay;
        double steps = isExact
            ? (model.VariesBetweenEvents || model.Triggers.Length > 0 ? days : 0)
            : days / chance.Step;
        return steps > Limits.Steps ? Findings.TooManyChanceSteps(steps) : null;
    }

    /// <summary>The populations, and any other groups that flows join, which start with at most one head between them.</summary>
    private static IEnumerable<(string Name, double Total)> CountedShares(Model model)
    {
        double[] initial = model.Medians();
        Symbol[] populations = model.Of(SymbolKind.Population);
        foreach (Symbol population in populations.Where(one => IsOfShares([.. model.MembersOf(one)])))
        {
            yield return (population.Name, initial[population.Slot]);
        }

        // A lone first case is no share, so a group with no name must also start with several parts.
        Symbol[] others = [.. model.Compartments.Except(populations.SelectMany(model.MembersOf))];
        var links = model.Flows.Select(flow => (flow.From, flow.To));
        foreach (Symbol[] group in StrongComponents.Joined(others, links))
        {
            if (IsOfShares(group) && group.Count(one => initial[one.Slot] > 0) > 1)
            {
                string name = string.Join(" + ", group.Take(5).Select(one => one.Name));
                yield return (name, group.Sum(one => initial[one.Slot]));
            }
        }

        bool IsOfShares(Symbol[] group) =>
            !group.All(one => one.IsContinuous)
            && group.Sum(one => initial[one.Slot]) is > 0 and <= 1 + Rounding;
    }
}
