using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Writes what is kept of a stochastic member's course: its states on each row, and the troughs of its amounts.
/// </summary>
internal sealed unsafe class ChanceRows(CompiledChance compiled, Member member, LaneSlots frame)
{
    private readonly double[] _days = compiled.Arm.Days;
    private readonly int _slotOfNextDay = compiled.Slots.NextRowDay;
    private int _next;

    /// <summary>That of the first row that is not yet written.</summary>
    public double NextDay { get; private set; }

    public void Begin(double day) => MoveTo(compiled.Layout.RowAt(day));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteBefore(double day)
    {
        if (NextDay < day)
        {
            Write(day);
        }
    }

    /// <summary>Writes the rows up to a day, which are undefined after a failure.</summary>
    public void End(Timeline timeline, double day)
    {
        int end = compiled.Layout.RowsBy(day);
        timeline.WriteSwitches(end);
        foreach ((int slot, int start) in compiled.RowStates)
        {
            new Span<double>(member.Rows + start, end)[Math.Min(_next, end)..].Fill(
                member.Failure is null ? frame[slot] : double.NaN
            );
        }

        member.Runaway = -1;
        Array.Fill(member.Troughs, double.PositiveInfinity);
        Model model = compiled.Arm.Model;
        for (int watched = 0; watched < compiled.WatchedChains.Length; watched++)
        {
            (int chain, Symbol[] compartments) = compiled.WatchedChains[watched];
            member.Troughs[chain] = frame[compiled.Slots.Trough[watched]];
            if (Feedback.HasRunAway(frame[compiled.Slots.Highest[watched]], model, member.Slots))
            {
                member.Runaway = model.IndexOf(compartments[0]);
            }
        }
    }

    public void NoteMove(Move move)
    {
        int? chain = Feedback.Of(compiled.Arm.Model).ChainFedBy(move);
        int watched = Array.FindIndex(compiled.WatchedChains, one => one.Index == chain);
        if (watched >= 0)
        {
            frame[compiled.Slots.Lowest[watched]] = double.PositiveInfinity;
        }
    }

    public void ForgetTroughs()
    {
        ChanceSlots slots = compiled.Slots;
        for (int chain = 0; chain < slots.Lowest.Length; chain++)
        {
            frame[slots.Lowest[chain]] = frame[slots.Trough[chain]] = double.PositiveInfinity;
            frame[slots.Highest[chain]] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WatchTroughs()
    {
        for (int chain = 0; chain < compiled.WatchedChains.Length; chain++)
        {
            double level = 0;
            foreach (Symbol compartment in compiled.WatchedChains[chain].Compartments)
            {
                level += frame[compartment.Slot];
            }

            // What starts from nothing has not fallen.
            ref double lowest = ref frame[compiled.Slots.Lowest[chain]];
            ref double trough = ref frame[compiled.Slots.Trough[chain]];
            ref double highest = ref frame[compiled.Slots.Highest[chain]];
            trough = level > Feedback.ReboundFactor * lowest ? Math.Min(trough, lowest) : trough;
            lowest = level < highest ? Math.Min(lowest, level) : lowest;
            highest = Math.Max(highest, level);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(double day)
    {
        while (NextDay < day)
        {
            foreach ((int slot, int start) in compiled.RowStates)
            {
                member.Rows[start + _next] = frame[slot];
            }

            MoveTo(_next + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(int row)
    {
        _next = row;
        NextDay = row < _days.Length ? _days[row] : double.PositiveInfinity;
        frame[_slotOfNextDay] = NextDay;
    }
}
