namespace ZikaCluster.Engine.Simulation;

/// <summary>Some members, each with all that it needs to go on. They can be stopped, copied, and sent to another silo.</summary>
internal sealed unsafe class MemberStates
{
    // The members point into it.
    private readonly AlignedArray<double> _memory;

    /// <summary>Members past the distinct ones only fill a vector's idle lanes, and are never written.</summary>
    public MemberStates(MemberLayout layout, int distinct, int lanes, int interventions, int chains)
    {
        _memory = new AlignedArray<double>(checked(distinct * layout.Length));
        All = new Member[(distinct + lanes - 1) / lanes * lanes];
        for (int i = 0; i < All.Length; i++)
        {
            nint start = (nint)Math.Min(i, distinct - 1) * layout.Length;
            All[i] = new Member(_memory.Pointer + start, layout, interventions, chains);
        }
    }

    public Member[] All { get; }

    public void Copy(int from, int to)
    {
        var writer = new ByteWriter();
        Write(from, writer);
        var reader = new ByteReader(writer.Written.Span);
        Read(to, ref reader);
    }

    public void Write(int index, ByteWriter writer)
    {
        Member member = All[index];
        writer.Write((member.Day, member.Runaway, member.IsStiff));
        writer.Write<double>(member.Block);
        writer.Write<Acts>(member.Acts);
        writer.Write<double>(member.Troughs);
        writer.Write((member.Failure?.Day ?? 0, member.Failure?.Kind ?? default));
        Finding? reason = member.Failure?.Reason();
        writer.WriteText(reason?.Code ?? "");
        writer.WriteText(reason?.Text ?? "");
    }

    public void Read(int index, ref ByteReader reader)
    {
        Member member = All[index];
        (member.Day, member.Runaway, member.IsStiff) = reader.Read<(double, int, bool)>();
        reader.Fill(member.Block);
        reader.Fill<Acts>(member.Acts);
        reader.Fill<double>(member.Troughs);
        (double day, FailureKind kind) = reader.Read<(double, FailureKind)>();
        var reason = new Finding(reader.ReadText(), Severity.Error, reader.ReadText());
        member.Failure = reason.Text.Length > 0 ? new MemberFailure(day, () => reason, kind) : null;
    }
}
