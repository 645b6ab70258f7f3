using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>
/// One line of <c>where</c>, as it is tried on each row. It keeps the values that it meets, to offer the nearest.
/// </summary>
internal sealed partial class ColumnTest(RowFilter filter, int column)
{
    private const int MostRemembered = 100_000;
    private const int MostOffered = 3;
    private const int MostStrayBlanks = 3;

    private readonly HashSet<string> _wanted = [.. filter.Values.Select(Folded)];
    private readonly HashSet<string> _found = [];
    private readonly Dictionary<string, bool> _met = [];
    private long _filled;
    private long _blank;
    private bool _startsBlank;

    public Place Place => filter.Column.Place;

    public bool HasMetAll => _found.Count == _wanted.Count;

    /// <summary>Whether the row that it last looked at is empty in its column.</summary>
    public bool MetBlank { get; private set; }

    // As a spreadsheet's merged cells are: each label once, from the first row on, over rows that have none.
    private bool MayBeMerged => !_startsBlank && _filled < _met.Count;

    private bool IsWrittenOnlyWhereItChanges => MayBeMerged && _blank > 2 * _filled && !_wanted.Contains("");

    public bool Passes(IPassingRow row)
    {
        string cell = row[column];
        MetBlank = cell.Length == 0;
        if (!MetBlank)
        {
            _filled++;
        }
        else if (!_startsBlank && _filled <= _met.Count && row.Keep() is { HasSeveralFilled: true })
        {
            _blank++;
            _startsBlank = _filled == 0;
        }

        if (_met.TryGetValue(cell, out bool passes))
        {
            return passes;
        }

        string folded = Headings.FoldLabel(TimeColumnFinder.Whole(cell));
        folded = _wanted.Contains(folded) ? folded : Headings.FoldLabel(cell);
        passes = _wanted.Contains(folded);
        if (passes)
        {
            _found.Add(folded);
        }

        if (_met.Count < MostRemembered)
        {
            _met[cell] = passes;
        }

        return passes;
    }

    public void RefuseIfUnmatched(string file)
    {
        string heading = filter.Column.Text;
        ScalarNode? unmatched = filter.Values.FirstOrDefault(value => !_found.Contains(Folded(value)));
        if (unmatched is not null)
        {
            string[] labels = [.. _met.Keys.Where(label => label.Length > 0)];
            Finding finding = Findings.ValueNotInColumn(file, heading, unmatched.Text, Nearest(unmatched.Text, labels), labels);
            throw new RefusalException(unmatched.Place, finding);
        }

        if (IsWrittenOnlyWhereItChanges && _blank > MostStrayBlanks)
        {
            throw new RefusalException(Place, Findings.LabelsNotFilledDown(file, heading));
        }
    }

    /// <summary>A label that differs from a chosen one by a slip, such as a full stop, would lose its cases unseen.</summary>
    public void WarnOfSimilar(ProblemList problems)
    {
        ILookup<string, ScalarNode> wanted = filter.Values.ToLookup(value => WithoutSlips(value.Text));
        foreach ((string label, bool passes) in _met)
        {
            bool mayBeSlip = !passes && label.Any(char.IsLetter);
            if (mayBeSlip && wanted[WithoutSlips(label)].FirstOrDefault() is { } value)
            {
                problems.Add(value.Place, Findings.SimilarValueLeftOut(filter.Column.Text, value.Text, label));
                return;
            }
        }
    }

    private static string Folded(ScalarNode value) => Headings.FoldLabel(value.Text);

    // Dots before a name, and a sign after it, set it apart on purpose.
    private static string WithoutSlips(string label)
    {
        string trimmed = Headings.Fold(label).TrimStart('*').TrimEnd('.', ',', ';', '*', '?');
        return Joint().Replace(trimmed, "");
    }

    [GeneratedRegex(@"(?<=\p{L})[\s_'-]+(?=\p{L})|\p{Cf}|</?[a-z]+>")]
    private static partial Regex Joint();

    // A label often holds more than the name: a code, a state, or dots that indent it.
    private static string[] Nearest(string value, string[] labels)
    {
        string wanted = Bare(value);
        ILookup<string, string> byBare = labels.ToLookup(Bare);
        string[] bare = [.. byBare.Select(group => group.Key)];
        List<string> nearest = [.. bare.Where(HoldsWanted).OrderBy(label => label.Length)];
        if (Wording.Nearest(wanted, bare) is { } alike && !nearest.Contains(alike))
        {
            nearest.Add(alike);
        }

        return [.. nearest.Take(MostOffered).Select(label => byBare[label].First())];

        bool HoldsWanted(string label) => wanted.Length > 1 && label.Contains(wanted, StringComparison.Ordinal);

        static string Bare(string label) => Headings.FoldLabel(label.Replace('_', ' ').Replace('-', ' '));
    }
}
