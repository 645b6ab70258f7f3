namespace ZikaCluster.Engine.Systems;

/// <summary>Tells which flows could run backwards, so that steps need watch no others.</summary>
internal static class FlowSigns
{
    // Bounds that are neither 0 nor infinite keep their products defined.
    private const double Tiny = 1e-30;
    private const double Huge = 1e30;

    public static Flow[] MayReverse(Model model, Flow[] flows)
    {
        double[] medians = model.Medians();
        Interval[] ranges = [.. model.Symbols.Select(symbol => RangeOf(model, symbol, medians))];

        foreach (Intervention intervention in model.Interventions)
        {
            ranges[intervention.Switch.Slot] = new Interval(0, 1);
        }

        foreach (Drift drift in model.Drifts)
        {
            ranges[drift.Factor.Slot] = new Interval(Tiny, Huge);
        }

        var code = new CodeBuilder(mostInstructions: int.MaxValue);
        Expr[] rates = [.. flows.Select(flow => flow.Rate)];
        var values = new Lowering(Inputs.FromSlots(code), model.Needs(rates));
        Routine routine = code.Finish(rates.Select(values.Number));
        Interval[] bounds = new IntervalInterpreter(routine).Bounds(ranges);
        return [.. flows.Where((_, i) => MayBeNegative(bounds[i]))];

        // A bound that is undefined promises nothing.
        static bool MayBeNegative(Interval rate) => !(rate.Low >= 0);
    }

    private static Interval RangeOf(Model model, Symbol symbol, double[] medians)
    {
        if (symbol.Kind is SymbolKind.Time or SymbolKind.Compartment)
        {
            bool mayBeNegative = symbol.Kind == SymbolKind.Time && model.BurnIn > 0;
            return new Interval(mayBeNegative ? -model.BurnIn : Tiny, Huge);
        }

        // A series' knot, level and slope. The caller narrows those of spells and drift.
        if (symbol.Kind == SymbolKind.Switch)
        {
            return new Interval(-Huge, Huge);
        }

        if (!symbol.IsUncertain)
        {
            return new Interval(medians[symbol.Slot], medians[symbol.Slot]);
        }

        (double low, double high) = SupportOf(model, symbol, medians);
        low = Math.Max(Math.Max(low, symbol.Min), -Huge);
        high = Math.Min(Math.Min(high, symbol.Max), Huge);
        return new Interval(low == 0 ? Tiny : low, high);
    }

    private static (double Low, double High) SupportOf(Model model, Symbol symbol, double[] medians)
    {
        Expr definition = symbol.Definition is Variable name ? model.Symbols[name.Slot].Definition : symbol.Definition;
        if (definition is not Quantile draw)
        {
            return (-Huge, Huge);
        }

        bool dependsOnDraws = draw.Slots().Any(slot => model.Symbols[slot].IsUncertain);
        return dependsOnDraws ? (-Huge, Huge) : draw.DistributionAt(medians).Support;
    }
}
