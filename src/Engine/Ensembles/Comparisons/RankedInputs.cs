using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// The inputs that PRCC ranks, each with a value for every member. A quantity that varies in time is stored as it is on day
/// 0, which can hide a draw or turn its sign. Its draws are then ranked in its place.
/// </summary>
internal sealed class RankedInputs
{
    private const int DaysTried = 50;

    public RankedInputs(Arm arm, MemberTable members)
    {
        Model model = arm.Model;
        Symbol[] allDraws = [.. model.Of(SymbolKind.Draw)];
        foreach ((int index, Symbol quantity) in model.Uncertain.Index())
        {
            Symbol[] draws = Array.FindAll(allDraws, draw => Names.OwnerOfDraw(draw.Name) == quantity.Label);
            if (!quantity.IsComputed || (draws is [var only] && AlwaysMovesOneWay(arm, quantity, only)))
            {
                Labels.Add(quantity.Label);
                Columns.Add(members.ParameterColumn(index));
                continue;
            }

            string[] names = [.. draws.Select((_, place) => $"{quantity.Label}#{place + 1}")];
            Labels.AddRange(names);
            Columns.AddRange(Drawn(arm, draws, members.Count));
            Warnings.Add(Findings.PrccRanksDraws(quantity.Label, names));
        }
    }

    public List<string> Labels { get; } = [];

    public List<double[]> Columns { get; } = [];

    public List<Finding> Warnings { get; } = [];

    private static bool AlwaysMovesOneWay(Arm arm, Symbol quantity, Symbol draw)
    {
        Model model = arm.Model;
        Symbol level = model.Levels.First(level => level.Name == draw.Name);
        double[] low = model.Medians(level, 0.25);
        double[] high = model.Medians(level, 0.75);
        double atStart = high[quantity.Slot] - low[quantity.Slot];
        for (int i = 0; i <= DaysTried; i++)
        {
            low[Model.TimeSlot] = high[Model.TimeSlot] = arm.LastDay * i / DaysTried;
            model.Recompute(low);
            model.Recompute(high);
            if ((high[quantity.Slot] - low[quantity.Slot]) * atStart < 0)
            {
                return false;
            }
        }

        return atStart != 0;
    }

    private static double[][] Drawn(Arm arm, Symbol[] draws, int members)
    {
        var sampler = new Sampler(arm);
        double[] slots = [.. sampler.Shared];
        double[][] columns = [.. draws.Select(_ => new double[members])];
        for (int member = 0; member < members; member++)
        {
            sampler.Draw(member, slots);
            for (int i = 0; i < draws.Length; i++)
            {
                columns[i][member] = slots[draws[i].Slot];
            }
        }

        return columns;
    }
}
