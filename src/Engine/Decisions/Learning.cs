using MathNet.Numerics.Statistics;
using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// The value of knowing a quantity before choosing. Members are grouped by that quantity, after Strong and Oakley (2013), and
/// each takes the plan that is best for the others in its group. So no member's own luck decides its plan.
/// </summary>
internal static class Learning
{
    private const int MostPlans = 64;
    private const int MostLosses = 8_000_000;

    /// <summary>The winner first, then good plans that differ, and then the rest of the ground.</summary>
    public static double[][] Candidates(PlanTrial winner, PlanTrial[] ranked, int members)
    {
        int most = Math.Clamp(MostLosses / members, 2, MostPlans);
        List<PlanTrial> taken = [winner];
        Spread(taken, ranked[..((ranked.Length + 1) / 2)], 3 * most / 4);
        Spread(taken, ranked, most);
        return [.. taken.Select(trial => trial.Values)];
    }

    /// <summary>A value and its margin for each uncertain quantity, and then for them all.</summary>
    public static double[] Of(PlanRunner runner, double[][] plans, CancellationToken cancellation)
    {
        Arm arm = runner.Arm;
        Symbol[] known = Array.ConvertAll(arm.Model.Uncertain, quantity => WhatIsLearnt(arm.Model, quantity));
        if (known.Length == 0)
        {
            return [0, 0];
        }

        (double[][] losses, float[][] draws) = Run(runner, plans, known, cancellation);
        int[] counted = Vectors.Indices(arm.Members, member => losses[member].All(double.IsFinite));

        // About 1.5·∛n groups, each of whole sets of repeats.
        int groups = (int)Math.Ceiling(1.5 * Math.Cbrt(counted.Length + 1.0));
        int size = Math.Max(1, counted.Length / arm.Repeats / groups) * arm.Repeats;
        List<Gain> gains = [];
        foreach (float[] draw in draws)
        {
            IEnumerable<int[]> alike = counted.OrderBy(member => draw[member]).Chunk(size);
            gains.Add(GainOf(alike, losses, arm.Repeats, isForeseen: false));
        }

        var byDraw = counted.GroupBy(member => member / arm.Repeats).Select(Enumerable.ToArray);
        Gain ofAll = GainOf(byDraw, losses, arm.Repeats, isForeseen: arm.Repeats == 1);

        // Knowing all cannot be worth less than knowing one, though a few repeats can make it seem so.
        gains.Add(gains.Append(ofAll).MaxBy(gain => gain.Value));
        return [.. gains.SelectMany(gain => new[] { gain.Value, gain.Margin })];
    }

    /// <summary>True if members can be grouped only by its value on day 0, which may hide some of its draws.</summary>
    public static bool IsPartlyLearnt(Model model, Symbol quantity) =>
        quantity.IsComputed && quantity.Kind == SymbolKind.Parameter && WhatIsLearnt(model, quantity) == quantity;

    /// <summary>Each member's loss under each plan, and each quantity's value in each member.</summary>
    private static (double[][] Losses, float[][] Draws) Run(
        PlanRunner runner, double[][] plans, Symbol[] known, CancellationToken cancellation
    )
    {
        int members = runner.Arm.Members;
        double[][] losses = [.. Enumerable.Range(0, members).Select(_ => new double[plans.Length])];
        float[][] draws = Array.ConvertAll(known, _ => new float[members]);
        foreach ((int plan, int number, Member member) in runner.Run(plans, cancellation))
        {
            losses[number][plan] = runner.Terms(member)[0];
            for (int quantity = 0; plan == 0 && quantity < known.Length; quantity++)
            {
                draws[quantity][number] = (float)member.Slots[known[quantity].Slot];
            }
        }

        return (losses, draws);
    }

    // An intervention's size may mix a draw with a choice, and a value that varies in time may hide its draw on day 0.
    private static Symbol WhatIsLearnt(Model model, Symbol quantity)
    {
        IEnumerable<Symbol> inputs = model.SymbolsIn(quantity.Definition).Distinct();
        Symbol[] draws = [.. inputs.Where(symbol => symbol.Kind == SymbolKind.Draw)];
        bool mayHideDraw = quantity.IsComputed || quantity.Kind == SymbolKind.Setting;
        return mayHideDraw && draws is [{ Definition: Quantile only }] ? model.Symbols[only.LevelSlot] : quantity;
    }

    private static void Spread(List<PlanTrial> taken, PlanTrial[] trials, int most)
    {
        double[] distances = Array.ConvertAll(trials, trial => taken.Min(trial.DistanceTo));
        while (taken.Count < most && distances.Max() is > 0 and var furthest)
        {
            PlanTrial next = trials[Array.IndexOf(distances, furthest)];
            taken.Add(next);
            for (int trial = 0; trial < trials.Length; trial++)
            {
                distances[trial] = Math.Min(distances[trial], trials[trial].DistanceTo(next));
            }
        }
    }

    private static Gain GainOf(IEnumerable<int[]> groups, double[][] losses, int repeats, bool isForeseen)
    {
        Dictionary<int, double> gains = [];
        foreach (int[] group in groups)
        {
            double[] sums = new double[losses[0].Length];
            for (int plan = 0; plan < sums.Length; plan++)
            {
                sums[plan] = group.Sum(member => losses[member][plan]);
            }

            foreach (int member in group)
            {
                double[] own = losses[member];
                int best = Enumerable.Range(0, own.Length)
                    .MinBy(plan => isForeseen ? sums[plan] : sums[plan] - own[plan]);
                gains[member / repeats] = gains.GetValueOrDefault(member / repeats) + ((own[0] - own[best]) / repeats);
            }
        }

        return new Gain(gains.Values.Mean(), PlanOutcome.MarginOfMean([.. gains.Values]));
    }

    private readonly record struct Gain(double Value, double Margin);
}
