using System.Globalization;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Documents;

/// <summary>The values of a map with fixed keys. A bad value is reported and reads as absent, so that reading goes on.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, Node> _values = [];
    private readonly ProblemList _problems;

    public Fields(Node? node, ProblemList problems, params string[] keys)
    {
        _problems = problems;
        foreach (Entry entry in EntriesOf(node, exampleKey: keys[0]))
        {
            if (keys.Contains(entry.Name))
            {
                _values[entry.Name] = entry.Value;
            }
            else if (entry.Name.Contains(':'))
            {
                problems.Add(entry.Key.Place, Findings.NoSpaceAfterColon(entry.Name));
            }
            else if (IsCutAtComma(node, entry))
            {
                problems.Add(entry.Key.Place, Findings.CutAtComma(entry.Name));
            }
            else if (!problems.IsFull)
            {
                problems.Add(entry.Key.Place, Findings.UnknownKey(entry.Name, keys));
            }
        }
    }

    public Node? this[string key] => _values.GetValueOrDefault(key);

    public Node? this[Key key] => this[key.Name];

    public bool Has(Key key) => _values.ContainsKey(key.Name);

    public Fields Section(string key, params string[] keys) => new(this[key], _problems, keys);

    public ScalarNode? Scalar(string key) => this[key] is { } node ? ScalarOf(node) : null;

    public string? Text(string key) => Scalar(key)?.Text;

    public Formula? Formula(string key) => this[key] is { } node ? FormulaOf(node) : null;

    public ScalarNode? ScalarOf(Node node)
    {
        if (node is ScalarNode { Text.Length: > 0 } scalar)
        {
            return scalar;
        }

        string field = node.Place.Field;
        Finding finding = node is ScalarNode ? Findings.NoValue(field) : Findings.NotOneValue(field, isList: node is ListNode);
        _problems.Add(node.Place, finding);
        return null;
    }

    public Formula? FormulaOf(Node node)
    {
        ScalarNode? scalar = ScalarOf(node);
        return scalar is null ? null : ExpressionParser.Parse(scalar, _problems);
    }

    /// <summary>A number, which may be written as arithmetic such as <c>10 * 365</c>.</summary>
    public double? Number(string key, double min = double.MinValue, double max = double.MaxValue)
    {
        if (Formula(key) is not { } formula)
        {
            return null;
        }

        double? value = formula.Syntax.AsNumber();
        if (value >= min && value <= max)
        {
            return value;
        }

        string field = formula.Source.Place.Field;
        _problems.Add(formula.Place, Findings.NotANumber(field, formula.Text, min, max));
        return null;
    }

    public long? Whole(string key, long min, long max)
    {
        if (Scalar(key) is not { } scalar)
        {
            return null;
        }

        // 10.000 is ten to some authors and ten thousand to others.
        bool ambiguous = scalar.Text is [.., '.', '0', '0', '0'];
        string digits = scalar.Text.Replace("_", "", StringComparison.Ordinal);
        if (
            !ambiguous
            && decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && decimal.IsInteger(value)
            && value >= min
            && value <= max
        )
        {
            return (long)value;
        }

        _problems.Add(scalar.Place, Findings.NotAWholeNumber(scalar.Place.Field, scalar.Text, min, max));
        return null;
    }

    public bool Flag(string key)
    {
        ScalarNode? scalar = Scalar(key);
        string? text = scalar?.Text.ToUpperInvariant();
        if (scalar is not null && text is not ("TRUE" or "FALSE" or "YES" or "NO"))
        {
            _problems.Add(scalar.Place, Findings.NotTrueOrFalse(scalar.Place.Field, scalar.Text));
        }

        return text is "TRUE" or "YES";
    }

    public T? Choice<T>(string key)
        where T : struct, Enum => this[key] is { } node ? ChoiceOf<T>(node) : null;

    public T? ChoiceOf<T>(Node node)
        where T : struct, Enum
    {
        if (ScalarOf(node) is not { } scalar)
        {
            return null;
        }

        T? choice = Keywords.Parse<T>(scalar.Text);
        if (choice is null)
        {
            Finding unknown = Findings.UnknownChoice(scalar.Place.Field, scalar.Text, Keywords.All<T>());
            _problems.Add(scalar.Place, unknown);
        }

        return choice;
    }

    public DateOnly? Date(string key)
    {
        if (Scalar(key) is not { } scalar)
        {
            return null;
        }

        if (Dates.Parse(scalar.Text) is { } date)
        {
            return date;
        }

        _problems.Add(scalar.Place, Findings.NotADate(scalar.Text));
        return null;
    }

    /// <summary>The entries of a section whose keys the author chooses.</summary>
    public IReadOnlyList<Entry> Entries(string key, int limit = Limits.Entries)
    {
        Node? section = this[key];
        IReadOnlyList<Entry> entries = EntriesOf(section, exampleKey: null);
        if (entries.Count > limit)
        {
            _problems.Add(entries[limit].Key.Place, Findings.TooManyEntries(key, entries.Count, limit));
            return [];
        }

        List<Entry> kept = [];
        foreach (Entry entry in entries)
        {
            bool isNumber = entry.Name is [>= '0' and <= '9', ..];
            if (isNumber && IsCutAtComma(section, entry))
            {
                _problems.Add(entry.Key.Place, Findings.CutAtComma(entry.Name));
            }
            else
            {
                kept.Add(entry);
            }
        }

        return kept;
    }

    public IReadOnlyList<Assignment> Assignments(string key, int limit = Limits.Entries) =>
        [.. Entries(key, limit).Select(AssignmentOf)];

    /// <summary>A list of scalars; one scalar stands for a list of one.</summary>
    public IReadOnlyList<ScalarNode> ScalarsOf(Node? node) =>
        node switch
        {
            null => [],
            ListNode list => [.. list.Items.Select(ScalarOf).OfType<ScalarNode>()],
            _ => ScalarOf(node) is { } only ? [only] : [],
        };

    private Assignment AssignmentOf(Entry entry) =>
        new(entry.Key, FormulaOf(entry.Value) ?? Expressions.Formula.Broken(entry.Key));

    private IReadOnlyList<Entry> EntriesOf(Node? node, string? exampleKey)
    {
        if (node is ListNode or ScalarNode { Text.Length: > 0 })
        {
            _problems.Add(node.Place, Findings.NotKeys(node.Place.Field, exampleKey, isList: node is ListNode));
        }

        return (node as MapNode)?.Entries ?? [];
    }

    private static bool IsCutAtComma(Node? map, Entry entry) =>
        map is MapNode { IsInline: true } && entry.Value is ScalarNode { Text: "" };
}
