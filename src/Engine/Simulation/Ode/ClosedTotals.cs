namespace ZikaCluster.Engine.Simulation;

/// <summary>Checks that what no flow or move can enter or leave holds as much at the end of a run as at its start.</summary>
internal sealed class ClosedTotals
{
    // Every method keeps such a total but for rounding, whatever its tolerance.
    private const double Tolerance = 1e-7;

    private readonly Symbol[][] _groups;
    private readonly double _rtol;

    public ClosedTotals(Arm arm)
    {
        _rtol = Math.Max(Tolerance, arm.Solver.Rtol);
        Model model = arm.Model;
        IEnumerable<Move> moves = model.Interventions.Select(intervention => intervention.Move).OfType<Move>();
        var ofFlows = model.Flows.Select(flow => (flow.From, flow.To));
        var ofMoves = moves.Select(move => (move.From, move.To));
        (Symbol? From, Symbol? To)[] links = [.. ofFlows, .. ofMoves];
        var withOneEnd = links.Where(link => link.From is null || link.To is null);
        HashSet<Symbol?> open = [.. withOneEnd.Select(link => link.From ?? link.To)];
        _groups = [.. StrongComponents.Joined(model.Compartments, links).Where(group => !open.Overlaps(group))];
    }

    public MemberFailure? Check(ReadOnlySpan<double> dayZero, LaneSlots frame)
    {
        foreach (Symbol[] group in _groups)
        {
            double before = 0;
            double after = 0;
            foreach (Symbol compartment in group)
            {
                before += dayZero[compartment.Slot];
                after += frame[compartment.Slot];
            }

            if (before > 0 && Math.Abs(after - before) > _rtol * before)
            {
                return MemberFailure.OfLostTotal(frame[Model.TimeSlot], group, before, after);
            }
        }

        return null;
    }
}
