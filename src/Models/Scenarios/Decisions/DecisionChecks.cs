using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>The rules of <c>decide</c>.</summary>
internal static class DecisionChecks
{
    public static void OfNames(ScenarioFile file, ModelFile model, ProblemList problems)
    {
        DecisionEntry decision = file.Decision!;
        Dictionary<string, string> kindOf = DefinedParameters.KindsOf(model);
        foreach (Assignment measure in file.Measures ?? model.Measures)
        {
            kindOf.TryAdd(Names.WithoutLabels(measure.Name), "measure");
        }

        IEnumerable<Formula> inside = decision.Interventions.SelectMany(one => one.Formulas);
        IEnumerable<Formula> goals = decision.Goals.Select(goal => goal.Formula);
        HashSet<string> used = [.. NamesIn(inside.Concat(goals)).Select(one => one.Name)];
        ILookup<string, Place> outside = NamesIn(FormulasOutside(file))
            .ToLookup(one => one.Name, one => one.Place);
        foreach (ChoiceEntry choice in decision.Choices)
        {
            if (kindOf.TryGetValue(choice.Name, out string? kind))
            {
                problems.Add(choice.Key.Place, Findings.ChoiceNameTaken(choice.Name, kind));
            }
            else if (outside[choice.Name].Any())
            {
                problems.Add(outside[choice.Name].First(), Findings.ChoiceOutsideDecision(choice.Name));
            }
            else if (!used.Contains(choice.Name) && !problems.HasErrors)
            {
                problems.Add(choice.Key.Place, Findings.ChoiceUnused(choice.Name));
            }
        }
    }

    public static void OfSettings(Decision decision, ArmList arms, ProblemList problems)
    {
        DecisionEntry entry = decision.Entry;
        Place? learn = entry.Learns ? entry.Written[DecisionKeys.Learn]!.Place : null;
        if (learn is not null && (entry.SubjectTo.Count > 0 || !decision.Goals.MinimisesOneMean))
        {
            problems.Add(learn.Value, Findings.CannotLearn(hasLimits: entry.SubjectTo.Count > 0));
        }

        Place budgets = entry.Written[DecisionKeys.Budgets]?.Place ?? entry.Place;
        if (entry.Budgets.Length > Limits.Budgets || (long)entry.Tries * entry.Budgets.Length > Limits.Tries)
        {
            problems.Add(budgets, Findings.TooManyBudgets(entry.Budgets.Length, entry.Tries));
        }

        if (entry.Budgets.Length > 0 && decision.Open.Model.Interventions.All(one => one.Cost is null))
        {
            problems.Add(budgets, Findings.BudgetWithoutCost());
        }

        long values = (long)decision.Goals.Statistics.Count * Math.Max(decision.Open.Members, decision.Searched.Members);
        if (decision.Open.Members > Limits.PlanMembers || values > Limits.TrajectoryValues)
        {
            problems.Add(entry.Place, Findings.TooManyMembersToDecide());
        }

        HashSet<string> planned = [.. entry.Arms];
        foreach (ArmEntry arm in arms.Entries.Where(arm => !arm.IsPlan && planned.Contains(arm.Name)))
        {
            problems.Add(arm.Key.Place, Findings.ArmNamedLikePlan(arm.Name));
        }
    }

    /// <summary>The models have each choice at its least and at its greatest.</summary>
    public static void OfPast(Fit fit, Model least, Model greatest, ProblemList problems)
    {
        (double[] low, double[] high) = (least.Medians(), greatest.Medians());
        foreach ((Intervention first, Intervention last) in least.Interventions.Zip(greatest.Interventions))
        {
            double from = Math.Min(first.TimingAt(low).From, last.TimingAt(high).From);
            if (first.IsPlanned && from < fit.Arm.LastDay)
            {
                Finding finding = Findings.PlanBeforeLastCount(first.Name, fit.Observations[^1].Last, fit.IsFiltered);
                problems.Add((first.From ?? first.Switch).Place, finding);
            }
        }
    }

    private static IEnumerable<Formula> FormulasOutside(ScenarioFile file)
    {
        IEnumerable<Assignment> ofArms = file.Arms.SelectMany(arm => arm.Overrides.All);
        IEnumerable<Assignment> values = [.. file.Defined, .. file.Overrides.All, .. file.Measures ?? [], .. ofArms];
        IEnumerable<InterventionEntry> interventions = file.Interventions.Concat(file.Arms.SelectMany(arm => arm.Interventions));
        return values.Select(value => value.Formula).Concat(interventions.SelectMany(one => one.Formulas));
    }

    private static IEnumerable<(string Name, Place Place)> NamesIn(IEnumerable<Formula> formulas) =>
        from formula in formulas
        from part in formula.Syntax.Walk()
        let name = (part as NameSyntax)?.Name ?? (part as CellSyntax)?.Name
        where name is not null
        select (name, formula.PlaceOf(part));
}
