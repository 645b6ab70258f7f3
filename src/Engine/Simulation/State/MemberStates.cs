using MemoryPack;

namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// Members that have stopped on one day, each with all that it needs to go on but its values at day 0. They can be copied, and
/// sent to another silo.
/// </summary>
[MemoryPackable]
internal sealed partial record MemberStates(double Day, int Length, double[] Saved, MethodKind[] Methods)
{
    /// <summary>Room for some members. The day is NaN for those that have not started.</summary>
    public static MemberStates For(double day, int length, int count) =>
        new(day, length, new double[count * length], new MethodKind[count]);

    public void Save(int index, Member member)
    {
        member.Saved.CopyTo(SavedOf(index));
        Methods[index] = member.Method;
    }

    public void Restore(int index, Member member)
    {
        SavedOf(index).CopyTo(member.Saved);
        member.Method = Methods[index];
        member.Day = Day;
        member.Failure = null;
    }

    public MemberStates Pick(ReadOnlySpan<int> chosen)
    {
        MemberStates picked = For(Day, Length, chosen.Length);
        for (int i = 0; i < chosen.Length; i++)
        {
            SavedOf(chosen[i]).CopyTo(picked.SavedOf(i));
            picked.Methods[i] = Methods[chosen[i]];
        }

        return picked;
    }

    private Span<double> SavedOf(int index) => Saved.AsSpan(index * Length, Length);
}
