using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// The code of a model's <c>when</c> and <c>ends_when</c>. Each flow total has a second slot, for its value a day before.
/// </summary>
internal sealed class TriggerCode
{
    public TriggerCode(Equations equations, SlotCounter slots)
    {
        Model model = equations.Model;
        Symbol[] needs = model.Needs(model.Triggers);
        int[] totalSlots = equations.StateSlots[model.Compartments.Length..];
        Totals = [.. totalSlots.Zip(slots.Take(totalSlots.Length))];
        var code = new CodeBuilder();
        Inputs inputs = Inputs.FromSlots(code) with { FlowTotal = Total };
        var lowering = new Lowering(inputs, needs);
        List<Value> masks = [];
        foreach (Intervention intervention in model.Interventions)
        {
            masks.Add(MaskOf(intervention.When));
            masks.Add(MaskOf(intervention.EndsWhen));
        }

        Tests = code.Finish(masks);
        HashSet<int> read = [.. Tests.SlotsReadBy(Op.Load)];
        if (needs.FirstOrDefault(symbol => symbol.Kind == SymbolKind.Rt) is { } rt)
        {
            NextGeneration? matrix = NextGeneration.Obstacle(model) is null ? new NextGeneration(model, inputs) : null;
            Routine entries = code.Finish(matrix?.Results ?? [code.Constant(0)]);
            Rt = (rt.Slot, entries, matrix?.Types.Length ?? 0);
            read.UnionWith(entries.SlotsReadBy(Op.Load));
        }

        IEnumerable<int> states = Enumerable.Range(0, equations.StateSlots.Length);
        States = [.. states.Where(state => read.Contains(equations.StateSlots[state]))];

        Value MaskOf(Expr? test) => test is null ? code.Constant(0) : lowering.Mask(test);

        Value Total(FlowTotal total, Lowering _)
        {
            (int now, int before) = Totals[equations.StateOf(total) - model.Compartments.Length];
            return total.IsIncidence ? code.Load(now) - code.Load(before) : code.Load(now);
        }
    }

    /// <summary>Two masks for each intervention: whether its <c>when</c> holds, and whether its <c>ends_when</c> does.</summary>
    public Routine Tests { get; }

    /// <summary>The states that the tests read.</summary>
    public int[] States { get; }

    public (int Now, int DayBefore)[] Totals { get; }

    /// <summary>Null unless a test uses <c>rt</c>.</summary>
    public (int Slot, Routine Matrix, int Size)? Rt { get; }
}
