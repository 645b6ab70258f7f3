namespace ZikaCluster.Engine.Decisions;

/// <summary>Reads the answers off the plans that a search has tried.</summary>
internal sealed class DecisionConclusion(Decision decision, List<PlanTrial> trials)
{
    private const double NearlyAsGood = 0.02;
    private const double Apart = 0.15;
    private const int MostNearlyAsGood = 5;
    private const int MostOnFrontier = 60;
    private const int MostChoicesShown = 8;

    private readonly List<Finding> _findings = [];

    /// <summary>With no plan allowed, it has no winner.</summary>
    public BudgetResult Choose(string arm, double budget)
    {
        var constraints = new Constraints(decision.Goals, budget);
        PlanTrial best = constraints.Best(trials);
        if (!constraints.Allow(best))
        {
            _findings.Add(
                best.IsRuledOut
                    ? Findings.EveryPlanRuledOut(arm)
                    : Findings.NoPlanAllowed(arm, Broken(constraints, best.Figures), InWords(best))
            );
            return new BudgetResult(arm, budget, Winner: null, best.IsRuledOut ? [] : [Searched(best)]);
        }

        IEnumerable<PlanTrial> close =
            Allowed(budget)
                .TakeWhile(one => one.Value <= best.Value + (NearlyAsGood * Math.Abs(best.Value)));
        IEnumerable<PlanTrial> cheapestFirst = close.OrderBy(one => one.Cost);
        List<PlanTrial> distinct = PlanTrial.Distinct(cheapestFirst.Prepend(best), Apart, 1 + MostNearlyAsGood);
        return new BudgetResult(arm, budget, Searched(best), [.. distinct.Skip(1).Select(Searched)]);
    }

    public double[][] PlansToLearnWith(double budget)
    {
        PlanTrial winner = new Constraints(decision.Goals, budget).Best(trials);
        return Learning.Candidates(winner, Allowed(budget), decision.Learnt.Members);
    }

    public BudgetResult Appraised(BudgetResult result, double[] outcome)
    {
        var constraints = new Constraints(decision.Goals, result.Budget);
        if (constraints.BrokenBy(outcome).Any())
        {
            _findings.Add(Findings.PlanBreaksLimit(result.Arm, Broken(constraints, outcome)));
        }

        return result with { Figures = outcome[..^1], Margin = outcome[^1] };
    }

    public BudgetResult Learnt(BudgetResult result, double[] outcome)
    {
        IEnumerable<string> quantities = decision.Open.Model.Uncertain.Select(symbol => symbol.Label).Append("(all)");
        List<LearningValue> values = [];
        foreach ((string quantity, double[] pair) in quantities.Zip(outcome.Chunk(2)))
        {
            values.Add(new LearningValue(quantity, Value: pair[0], Margin: pair[1]));
        }

        Model model = decision.Open.Model;
        IEnumerable<Symbol> partly = model.Uncertain.Where(quantity => Learning.IsPartlyLearnt(model, quantity));
        _findings.AddRange(partly.Select(quantity => Findings.LearnsDayZeroOnly(quantity.Label)).Except(_findings).ToArray());
        return result with { Learning = [.. values] };
    }

    public DecisionResult Finish(BudgetResult[] budgets)
    {
        int ruledOut = trials.Count(trial => trial.IsRuledOut);
        Finding[] note = ruledOut > 0 && ruledOut < trials.Count
            ? [Findings.PlansRuledOut(ruledOut, trials.Count)]
            : [];
        string[] choices = [.. decision.Choices.Select(choice => choice.Symbol.Name)];
        Finding[] findings = [.. _findings, .. note];
        return new DecisionResult(choices, budgets, Frontier(), trials.Count, decision.Searched.Members, findings);
    }

    private static SearchedPlan Searched(PlanTrial trial) => new(trial.Values, trial.Cost, trial.Value);

    private PlanTrial[] Allowed(double budget)
    {
        var constraints = new Constraints(decision.Goals, budget);
        return [.. constraints.Ranked(trials.Where(constraints.Allow))];
    }

    private SearchedPlan[] Frontier()
    {
        List<PlanTrial> unbeaten = [];
        foreach (PlanTrial trial in Allowed(double.PositiveInfinity).OrderBy(trial => trial.Cost))
        {
            if (unbeaten.Count == 0 || trial.Beats(unbeaten[^1]))
            {
                unbeaten.Add(trial);
            }
        }

        if (unbeaten.Count <= 1)
        {
            return [.. unbeaten.Select(Searched)];
        }

        // The search crowds round each budget, so the last in each stretch of cost stands for it.
        double cheapest = unbeaten[0].Cost;
        double stretch = (unbeaten[^1].Cost - cheapest) / MostOnFrontier;
        var stretches = unbeaten.GroupBy(trial => Math.Ceiling((trial.Cost - cheapest) / stretch));
        return [.. stretches.Select(trials => Searched(trials.Last()))];
    }

    private string Broken(Constraints constraints, double[] figures)
    {
        return string.Join(" and ", constraints.BrokenBy(figures).Select(InWords));

        string InWords(Constraint one)
        {
            bool isBudget = one.Figure == PlanTrial.CostFigure;
            string name = isBudget
                ? "the budget"
                : $"the limit {Wording.Quote(decision.Goals.Limits[one.Figure - PlanTrial.FirstLimit].Name)}";
            return $"{name} ({Wording.Number(figures[one.Figure])} against {Wording.Number(one.Bound)})";
        }
    }

    private string InWords(PlanTrial trial)
    {
        IEnumerable<string> values =
            decision.Choices.Zip(trial.Values, (one, value) => $"{one.Symbol.Name} = {Wording.Number(value)}");
        return string.Join(", ", values.Take(MostChoicesShown)) + (trial.Values.Length > MostChoicesShown ? " and more" : "");
    }
}
