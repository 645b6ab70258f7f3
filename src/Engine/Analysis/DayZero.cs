namespace ZikaCluster.Engine.Analysis;

/// <summary>What interventions do on day 0 itself, which the R0 of a run takes in.</summary>
internal static class DayZero
{
    /// <summary>A member's slots with the spells of day 0 switched on, and its moves made.</summary>
    public static double[] WithInterventions(Model model, ReadOnlySpan<double> dayZero)
    {
        double[] slots = [.. dayZero];
        foreach (Intervention timed in model.Interventions.Where(one => one.When is null))
        {
            Timing timing = timed.TimingAt(slots);
            Apply(timed, slots, timing.IsOn(0), starts: timing.StartsAround(0).Latest == 0 && timing.Until > 0);
        }

        model.Recompute(slots);
        foreach (Intervention triggered in model.Interventions.Where(one => Fires(model, one, slots)).ToArray())
        {
            Apply(triggered, slots, triggered.TimingAt(slots).For > 0, starts: true);
        }

        model.Recompute(slots);
        return slots;
    }

    // A test of R0 cannot have a part in R0.
    private static bool Fires(Model model, Intervention intervention, double[] slots)
    {
        if (intervention.When is not Expr test || test.Slots().Any(slot => model.Symbols[slot].Kind is SymbolKind.R0 or SymbolKind.Rt))
        {
            return false;
        }

        return intervention.TimingAt(slots) is { From: <= 0, Until: > 0 } && test.Evaluate(slots) != 0;
    }

    private static void Apply(Intervention intervention, double[] slots, bool isOn, bool starts)
    {
        slots[intervention.Switch.Slot] = isOn ? 1 : 0;
        if (!starts || intervention.Move is not { } move)
        {
            return;
        }

        double amount = move.Amount(slots[move.Size.Slot], move.From is null ? double.PositiveInfinity : slots[move.From.Slot]);
        if (move.From is not null)
        {
            slots[move.From.Slot] -= amount;
        }

        if (move.To is not null)
        {
            slots[move.To.Slot] += amount;
        }
    }
}
