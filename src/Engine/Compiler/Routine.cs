namespace ZikaCluster.Engine.Compiler;

/// <summary>Finished straight-line code. Compiled, it acts through its stores; interpreted, it gives its results.</summary>
internal sealed record Routine(Instruction[] Code, int[] Results)
{
    public bool Equals(Routine? other) =>
        other is not null
        && Code.AsSpan().SequenceEqual(other.Code)
        && Results.AsSpan().SequenceEqual(other.Results);

    public override int GetHashCode()
    {
        int hash = Results.Length;
        foreach (Instruction instruction in Code)
        {
            hash = HashCode.Combine(hash, instruction.A, instruction.B, (int)instruction.Datum);
        }

        return hash;
    }

    public IEnumerable<int> SlotsReadBy(Op load) =>
        Code.Where(instruction => instruction.Op == load).Select(instruction => instruction.Slot);
}
