using System.Numerics;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// How an arm's members are cut into ranges. It depends on the arm alone, so threads and silos change no result.
/// </summary>
internal readonly record struct MemberRanges(int Members, int Size)
{
    private const int Smallest = 256;
    private const int MostCellsInSmallest = 64_000;
    private const int Largest = 1 << 18;

    // Each range has a summary to send and merge, so a job of a few seconds does better with fewer.
    private const int WantedRanges = 128;
    private const int WantedShortRanges = 64;
    private const int LongestShortRange = 32_768;

    // About a second of work. A range's summary costs the same to merge however many members it holds.
    private const double MostValues = 1e9;
    private const double CostOfChance = 30;

    public int Count => CountBefore(Members);

    public static MemberRanges Of(Arm arm)
    {
        double valuesPerMember = (double)arm.Days.Length * (arm.Model.Compartments.Length + arm.Outputs.Count);
        valuesPerMember *= arm.Stochastic is null ? 1 : CostOfChance;
        double wanted = Math.Max(
            (double)arm.Members / WantedRanges,
            Math.Min((double)arm.Members / WantedShortRanges, LongestShortRange)
        );

        // A few members of a huge model must still be shared among threads.
        int smallest = Math.Clamp(MostCellsInSmallest / arm.Model.Compartments.Length, 1, Smallest);
        double size = Math.Min(Math.Min(wanted, MostValues / valuesPerMember), Largest);
        int whole = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(size, smallest));

        // A group of repeats lies in one range.
        return new MemberRanges(arm.Members, (whole + arm.Repeats - 1) / arm.Repeats * arm.Repeats);
    }

    /// <summary>How many ranges start before a member.</summary>
    public int CountBefore(int member) => (member + Size - 1) / Size;

    public int FirstOf(int range) => (int)Math.Min((long)range * Size, Members);

    public int CountOf(int range) => FirstOf(range + 1) - FirstOf(range);
}
