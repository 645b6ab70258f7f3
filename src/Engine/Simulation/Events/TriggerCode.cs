using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Simulation;

/// <summary>The code of a model's <c>when</c> and <c>ends_when</c>. Each flow total has a second slot, for its value a day before.</summary>
internal sealed class TriggerCode
{
    public TriggerCode(Equations equations, SlotCounter slots)
    {
        Model model = equations.Model;
        Symbol[] needs = model.Needs(model.Triggers);
        Totals = [.. equations.StateSlots.Skip(model.Compartments.Length).Select(slot => (slot, slots.Take()))];
        var code = new CodeBuilder();
        Inputs inputs = Inputs.FromSlots(code) with { FlowTotal = Total };
        var lowering = new Lowering(inputs, needs);
        Tests = code.Finish(model.Interventions.SelectMany(one => new[] { MaskOf(one.When), MaskOf(one.EndsWhen) }));
        if (needs.FirstOrDefault(symbol => symbol.Kind == SymbolKind.Rt) is { } rt)
        {
            NextGeneration? matrix = NextGeneration.Obstacle(model) is null ? new NextGeneration(model, inputs) : null;
            Rt = (rt.Slot, code.Finish(matrix?.Results ?? [code.Constant(0)]), matrix?.Types.Length ?? 0);
        }

        HashSet<int> read =
        [
            .. Tests.Code.Concat(Rt?.Matrix.Code ?? []).Where(step => step.Op == Op.Load).Select(step => step.Slot),
        ];
        States = [.. equations.StateSlots.Index().Where(state => read.Contains(state.Item)).Select(state => state.Index)];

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
