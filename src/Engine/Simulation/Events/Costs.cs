namespace ZikaCluster.Engine.Simulation;

/// <summary>Charges a member for each spell that starts. Its total lies in a slot that a stopped member keeps.</summary>
internal sealed class Costs(Model model, Symbol spent, int savedSlot)
{
    private readonly Symbol[][] _needs =
    [
        .. model.Interventions.Select(one => one.Cost is null ? [] : model.Needs([new Variable(one.Cost.Slot)])),
    ];

    /// <summary>Null unless there is a cost, and a measure that asks for it.</summary>
    public static Costs? Of(Model model, SlotCounter slots) =>
        model.Of(SymbolKind.Spent) is [var spent] && model.Interventions.Any(one => one.Cost is not null)
            ? new Costs(model, spent, slots.Take())
            : null;

    public void Begin(LaneSlots frame) => frame[savedSlot] = 0;

    public void Resume(Member member, LaneSlots frame) => member.Slots[spent.Slot] = frame[savedSlot];

    /// <summary>The slots are the member's, with its switches as they stand. The state is written into them.</summary>
    public void Charge(int intervention, double day, Member member, LaneSlots frame, double[] slots)
    {
        if (model.Interventions[intervention].Cost is not { } cost)
        {
            return;
        }

        slots[Model.TimeSlot] = day;
        foreach (Symbol symbol in _needs[intervention])
        {
            if (symbol.Kind == SymbolKind.Compartment)
            {
                slots[symbol.Slot] = frame[symbol.Slot];
            }
            else if (symbol.IsComputed)
            {
                slots[symbol.Slot] = symbol.Definition.Evaluate(slots);
            }
        }

        frame[savedSlot] += slots[cost.Slot];
        Resume(member, frame);
    }
}
