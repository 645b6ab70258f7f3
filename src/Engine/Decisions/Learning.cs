using MathNet.Numerics.Statistics;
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

        double[][] losses = [.. Enumerable.Range(0, arm.Members).Select(_ => new double[plans.Length])];
        float[][] draws = Array.ConvertAll(known, _ => new float[arm.Members]);
        foreach ((int plan, int number, Member member) in runner.Run(plans, cancellation))
        {
            losses[number][plan] = runner.Terms(member)[0];
            for (int quantity = 0; plan == 0 && quantity < known.Length; quantity++)
            {
                draws[quantity][number] = (float)member.Slots[known[quantity].Slot];
            }
        }

        int[] counted = [.. Enumerable.Range(0, arm.Members).Where(member => Array.TrueForAll(losses[member], double.IsFinite))];
        int size =
            Math.Max(1, counted.Length / arm.Repeats / (int)Math.Ceiling(1.5 * Math.Cbrt(counted.Length + 1.0))) * arm.Repeats;
        List<(double Value, double Margin)> values =
        [
            .. draws.Select(
                draw => Gain(counted.OrderBy(member => draw[member]).Chunk(size), losses, arm.Repeats, isForeseen: false)
            ),
        ];
        IEnumerable<int[]> alike = counted.GroupBy(member => member / arm.Repeats)
            .Select(group => group.ToArray());

        // Knowing all cannot be worth less than knowing one, though a few repeats can make it seem so.
        values.Add(values.Append(Gain(alike, losses, arm.Repeats, isForeseen: arm.Repeats == 1)).MaxBy(one => one.Item1));
        return [.. values.SelectMany(one => new[] { one.Value, one.Margin })];
    }

    // An intervention's size may mix a draw with a choice, and only the draw can be learnt.
    private static Symbol WhatIsLearnt(Model model, Symbol quantity)
    {
        Symbol[] draws = [.. model.SymbolsIn(quantity.Definition).Where(symbol => symbol.Kind == SymbolKind.Draw).Distinct()];
        bool isOfIntervention = quantity.Kind is SymbolKind.Setting or SymbolKind.Let;
        return isOfIntervention && draws is [{ Definition: Quantile only }] ? model.Symbols[only.LevelSlot] : quantity;
    }

    private static void Spread(List<PlanTrial> taken, PlanTrial[] trials, int most)
    {
        double[] distances = Array.ConvertAll(trials, trial => taken.Min(trial.DistanceTo));
        while (taken.Count < most && distances.Max() is > 0 and var furthest)
        {
            PlanTrial next = trials[Array.IndexOf(distances, furthest)];
            taken.Add(next);
            distances = [.. trials.Zip(distances, (trial, distance) => Math.Min(distance, trial.DistanceTo(next)))];
        }
    }

    private static (double, double) Gain(IEnumerable<int[]> groups, double[][] losses, int repeats, bool isForeseen)
    {
        Dictionary<int, double> gains = [];
        foreach (int[] group in groups)
        {
            double[] sums = [.. losses[0].Select((_, plan) => group.Sum(member => losses[member][plan]))];
            foreach (int member in group)
            {
                double[] own = losses[member];
                int best = Enumerable.Range(0, own.Length)
                    .MinBy(plan => isForeseen ? sums[plan] : sums[plan] - own[plan]);
                gains[member / repeats] = gains.GetValueOrDefault(member / repeats) + ((own[0] - own[best]) / repeats);
            }
        }

        double margin =
            gains.Count > 1 ? PlanOutcome.NormalQuantile * gains.Values.StandardDeviation() / Math.Sqrt(gains.Count) : 0;
        return (gains.Values.Mean(), margin);
    }
}
