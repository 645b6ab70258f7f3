using ZikaCluster.Engine;

namespace ZikaCluster.Grains.Scenarios;

/// <summary>How many members each silo has computed.</summary>
internal sealed class SiloShares
{
    private readonly Dictionary<string, long> _members = [];

    public IReadOnlyDictionary<string, long> Members => _members;

    public void Add(string silo, long members) => _members[silo] = _members.GetValueOrDefault(silo) + members;

    public void Merge(ref ByteReader reader)
    {
        for (int silos = reader.Read<int>(); silos > 0; silos--)
        {
            Add(reader.ReadText(), reader.Read<long>());
        }
    }

    public void Write(ByteWriter writer)
    {
        writer.Write(_members.Count);
        foreach ((string silo, long members) in _members)
        {
            writer.WriteText(silo);
            writer.Write(members);
        }
    }
}
