using System.Runtime.InteropServices;

namespace ZikaCluster.Engine.Sampling;

/// <summary>
/// A fit's draws: for each, the level of every named distribution, and after a filter the particle that was its ancestor in each
/// week. Members take them in order, and then again.
/// </summary>
internal sealed record Posterior(string[] Names, double[] Levels, int Weeks = 0, ushort[]? Ancestors = null)
{
    public int Count => Ancestors is null ? Levels.Length / Names.Length : Ancestors.Length / Weeks;

    public long Bytes => (sizeof(double) * Levels.LongLength) + (sizeof(ushort) * (Ancestors?.LongLength ?? 0));

    public static Posterior Read(Fit fit, ReadOnlySpan<byte> stored)
    {
        string[] names = Array.ConvertAll(fit.Arm.Model.Levels, level => level.Name);
        if (!fit.IsFiltered)
        {
            return new Posterior(names, [.. MemoryMarshal.Cast<byte, double>(stored)]);
        }

        var reader = new ByteReader(stored);
        double[] levels = [.. reader.ReadCounted<double>()];
        int weeks = reader.Read<int>();
        ushort[] ancestors = [.. reader.ReadCounted<ushort>()];
        return new Posterior(names, levels, weeks, ancestors);
    }

    public Posterior Part(int first, int count) =>
            this with
            {
                Levels = Levels[(first * Names.Length)..((first + count) * Names.Length)],
                Ancestors = Ancestors?[(first * Weeks)..((first + count) * Weeks)],
            };

    public Posterior Reversed() =>
        this with
        {
            Levels = [.. Levels.Chunk(Math.Max(1, Names.Length)).Reverse().SelectMany(draw => draw)],
            Ancestors = Ancestors?.Chunk(Weeks).Reverse().SelectMany(draw => draw).ToArray(),
        };

    public ReadOnlyMemory<byte> ToStored()
    {
        var writer = new ByteWriter();
        if (Ancestors is null)
        {
            writer.Write<double>(Levels);
            return writer.Written;
        }

        writer.WriteCounted<double>(Levels);
        writer.Write(Weeks);
        writer.WriteCounted<ushort>(Ancestors);
        return writer.Written;
    }

    /// <summary>Null for a distribution that was not fitted, such as one that only an arm has.</summary>
    public Func<int, double>? LevelsOf(string name)
    {
        int column = Array.IndexOf(Names, name);
        return column >= 0 ? LevelOf : null;

        double LevelOf(int member) => Levels[(member % Count * Names.Length) + column];
    }

    /// <summary>Null for a week after the last count.</summary>
    public int? AncestorOf(int member, int week) => week < Weeks ? Ancestors![(member % Count * Weeks) + week] : null;
}
