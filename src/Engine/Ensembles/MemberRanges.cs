using System.Numerics;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>
/// How an arm's members are cut into pieces. It depends on the arm alone, so threads and silos change no result.
/// </summary>
internal readonly record struct MemberRanges(int Members, int Size)
{
    private const int Smallest = 256;

    // Each piece has a summary to send and merge, so a job of a few seconds does better with fewer.
    private const int WantedPieces = 128;
    private const int WantedShortPieces = 64;
    private const int LongestShortPiece = 32_768;

    // About a second of work. A piece's summary costs the same to merge however many members it holds.
    private const double MostValues = 1e9;

    public int Count => (Members + Size - 1) / Size;

    public static MemberRanges Of(Arm arm)
    {
        double valuesPerMember = (double)arm.Days.Length * (arm.Model.Compartments.Length + arm.Outputs.Count);
        double wanted = Math.Max(
            (double)arm.Members / WantedPieces,
            Math.Min((double)arm.Members / WantedShortPieces, LongestShortPiece)
        );
        double size = Math.Min(Math.Min(wanted, MostValues / valuesPerMember), 1 << 18);
        return new MemberRanges(arm.Members, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(size, Smallest)));
    }

    public int FirstOf(int piece) => (int)Math.Min((long)piece * Size, Members);

    public int CountOf(int piece) => FirstOf(piece + 1) - FirstOf(piece);
}
