using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Grains.Jobs;

/// <summary>Describes an arm for the manifest, as a member at the medians would see it.</summary>
internal static class ArmNotes
{
    private const int MostSpells = 200;
    private const double JustAfter = 1e-9;

    /// <summary>The uncertain labels are those of the whole job.</summary>
    public static ArmNote Of(NamedArm named, string computation, IReadOnlySet<string> uncertain)
    {
        Model model = named.Arm.Model;
        double[] values = model.Medians();
        string[] swept = [.. named.Entry?.Swept.Select(value => value.Name) ?? []];
        Dictionary<string, Symbol> quantities = [];
        foreach (Symbol symbol in model.Symbols)
        {
            bool isQuantity = symbol.Kind is SymbolKind.Parameter or SymbolKind.Compartment or SymbolKind.Setting;
            if (isQuantity && symbol.Label is var label && (uncertain.Contains(label) || swept.Contains(label)))
            {
                quantities.TryAdd(label, symbol);
            }
        }

        double lastDay = named.Arm.LastDay;
        Intervention[] acting = [.. model.Interventions.Where(intervention => !IsIdle(intervention, values))];
        IEnumerable<Intervention> timed = acting.Where(intervention => !intervention.Triggers.Any());
        return new ArmNote(
            named.Name,
            computation,
            Known(uncertain.Where(label => quantities.GetValueOrDefault(label) is { IsUncertain: false })),
            Known(swept),
            [.. timed.SelectMany(one => Spells(one, values, lastDay)).Take(MostSpells)]
        )
        {
            Lasting =
            [
                .. acting.Where(one => Outlasts(one, one.TimingAt(values), lastDay)).Select(one => one.Name).Take(MostSpells)
            ],
        };

        Dictionary<string, double> Known(IEnumerable<string> labels) =>
            labels
                .Where(label => quantities.ContainsKey(label) && double.IsFinite(values[quantities[label].Slot]))
                .ToDictionary(label => label, label => values[quantities[label].Slot]);
    }

    // Rounds that go on count too, though the run may end between two of them.
    private static bool Outlasts(Intervention intervention, Timing timing, double lastDay)
    {
        bool isOpen = timing.From < lastDay && timing.Until >= lastDay && intervention.EndsWhen is null;
        bool neverEnds = intervention.When is null ? timing.From + timing.For >= lastDay : double.IsInfinity(timing.For);
        return isOpen && (double.IsFinite(timing.Every) || (intervention.Changes.Count > 0 && neverEnds));
    }

    private static bool IsIdle(Intervention intervention, double[] values) =>
        intervention.Changes.All(change => !change.Amount.IsUncertain && change.IsIdle(values))
        && (intervention.Move?.Size is not { } size || IsAlwaysZero(size, values));

    private static bool IsAlwaysZero(Symbol size, double[] values) => !size.IsUncertain && values[size.Slot] == 0;

    private static IEnumerable<SpellNote> Spells(Intervention intervention, double[] values, double lastDay)
    {
        Timing timing = intervention.TimingAt(values);
        (double start, double next) = timing.StartsAround(0);
        for (int count = 0; start <= lastDay && count <= MostSpells; count++)
        {
            // A move alone takes no time.
            double end = intervention.Changes.Count > 0 ? timing.EndOf(start) : start;
            if (start < timing.Until && (start >= 0 || end > 0))
            {
                yield return new SpellNote(intervention.Name, Math.Max(0, start), Math.Min(end, lastDay));
            }

            start = next;
            next = timing.StartsAround(start + JustAfter).Next;
        }
    }
}
