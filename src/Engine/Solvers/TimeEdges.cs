using ZikaCluster.Engine.Compiler;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Engine.Solvers;

/// <summary>
/// A test on time alone whose change the solver must stop at. A comparison has a slot, which holds its truth until the
/// next edge so that no stage sees the other side. A kink of min, max or abs has none.
/// </summary>
internal sealed record TimeEdge(Routine Test, int? Slot);

/// <summary>Finds the places where a model's rates jump or bend in time.</summary>
internal sealed class TimeEdges
{
    private readonly Dictionary<Expr, int> _slots = [];
    private readonly List<TimeEdge> _edges = [];

    public TimeEdges(Model model, IReadOnlyList<Expr> rates, SlotCounter slots)
    {
        if (!rates.Any(rate => model.UsesOf(rate).HasFlag(Uses.Time)))
        {
            return;
        }

        foreach (Operation part in model.PartsOf(rates).OfType<Operation>())
        {
            Expr? test = part.Operator switch
            {
                Operator.Min or Operator.Max => new Operation(Operator.Less, part.Parts[0], part.Parts[1]),
                Operator.Abs => new Operation(Operator.Less, part.Parts[0], new Constant(0)),
                _ => part.Operator.IsComparison() ? part : null,
            };
            if (test is not null && (model.UsesOf(test) & ~Uses.Switches) == Uses.Time)
            {
                var code = new CodeBuilder();
                Routine routine = code.Finish(new Lowering(Inputs.FromSlots(code), model.Needs([test])).Mask(test));
                _edges.Add(new TimeEdge(routine, test == part ? _slots[part] = slots.Take() : null));
            }
        }
    }

    public IReadOnlyList<TimeEdge> All => _edges;

    public Value? SwitchFor(Expr test, CodeBuilder code) => _slots.TryGetValue(test, out int slot) ? code.LoadFixed(slot) : null;
}
