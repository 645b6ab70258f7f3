using System.Collections;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>
/// A scenario's arms, the baseline first. Ten thousand models would not fit in memory, so an arm is resolved again when it is
/// asked for, unless it was one of the last few.
/// </summary>
internal sealed class ArmList(Arm baseline, IReadOnlyList<ArmEntry> entries, Func<ArmEntry, Arm> resolve)
    : IReadOnlyList<NamedArm>
{
    public const int MostKept = 20;

    private readonly OrderedDictionary<int, Arm> _kept = [];
    private int[]? _uncertain;

    public int Count => entries.Count + 1;

    public Arm Baseline => baseline;

    public IReadOnlyList<ArmEntry> Entries => entries;

    public NamedArm this[int index] =>
        index == 0
            ? new NamedArm(Arm.Baseline, baseline)
            : new NamedArm(entries[index - 1].Name, Resolved(index), entries[index - 1]);

    /// <summary>How many uncertain quantities each arm has.</summary>
    public int[] Uncertain => _uncertain ??= [.. EachTransiently().Select(one => one.Arm.Model.Uncertain.Length)];

    public void Keep(int index, Arm arm)
    {
        _kept[index] = arm;
        if (_kept.Count > MostKept)
        {
            _kept.RemoveAt(0);
        }
    }

    /// <summary>
    /// Every arm in turn, each valid only until the next. The arms of a sweep share one model, whose numbers are changed in
    /// place, so this is far quicker than resolving them.
    /// </summary>
    public IEnumerable<NamedArm> EachTransiently()
    {
        yield return this[0];
        var swept = new SweptArm(ResolvedAfresh);
        for (int index = 1; index < Count; index++)
        {
            ArmEntry entry = entries[index - 1];
            yield return SweptArm.Takes(entry)
                ? new NamedArm(entry.Name, swept.With(entry), entry)
                : this[index];
        }
    }

    public IEnumerator<NamedArm> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    // The resolver's tables are not safe for threads.
    private Arm ResolvedAfresh(ArmEntry entry)
    {
        lock (_kept)
        {
            return resolve(entry);
        }
    }

    private Arm Resolved(int index)
    {
        lock (_kept)
        {
            if (!_kept.TryGetValue(index, out Arm? arm))
            {
                Keep(index, arm = resolve(entries[index - 1]));
            }

            return arm;
        }
    }
}
