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
        foreach (Entry entry in EntriesOf(node, $"keys such as '{keys[0]}: …'"))
        {
            if (keys.Contains(entry.Name))
            {
                _values[entry.Name] = entry.Value;
            }
            else if (entry.Name.Contains(':'))
            {
                problems.Error(entry.Key.Place, $"unknown key {Wording.Quote(entry.Name)}; put a space after the ':'");
            }
            else if (IsCutAtComma(node, entry))
            {
                problems.Error(entry.Key.Place, CutAtComma(entry));
            }
            else if (!problems.IsFull)
            {
                problems.Error(entry.Key.Place, $"unknown key {Wording.Quote(entry.Name)}; {Wording.Suggest(entry.Name, keys)}");
            }
        }
    }

    public Node? this[string key] => _values.GetValueOrDefault(key);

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

        _problems.Error(
            node.Place,
            node is ScalarNode
                ? $"{Subject(node)} has no value; give one, or remove it"
                : $"{Subject(node)} takes one value, not {(node is ListNode ? "a list" : "keys")}; if that is its text, put it in quotes"
        );
        return null;
    }

    public Formula? FormulaOf(Node node) => ScalarOf(node) is { } scalar ? ExpressionParser.Parse(scalar, _problems) : null;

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

        string range = max < double.MaxValue ? $" from {Wording.Number(min)} to {Wording.Number(max)}" : "";
        _problems.Error(formula.Place, $"{Subject(formula.Source)} must be a number{range}, not {Wording.Quote(formula.Text)}");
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

        _problems.Error(
            scalar.Place,
            $"{Subject(scalar)} must be a whole number from {Wording.Count(min)} to {Wording.Count(max)}, "
                + $"written with digits only, not {Wording.Quote(scalar.Text)}"
        );
        return null;
    }

    public bool Flag(string key)
    {
        ScalarNode? scalar = Scalar(key);
        string? text = scalar?.Text.ToUpperInvariant();
        if (scalar is not null && text is not ("TRUE" or "FALSE" or "YES" or "NO"))
        {
            _problems.Error(scalar.Place, $"{Subject(scalar)} must be true or false, not {Wording.Quote(scalar.Text)}");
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
            _problems.Error(
                scalar.Place,
                $"{Subject(scalar)} cannot be {Wording.Quote(scalar.Text)}; {Wording.Suggest(scalar.Text, Keywords.All<T>())}"
            );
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

        _problems.Error(scalar.Place, Dates.NotADate(scalar.Text));
        return null;
    }

    /// <summary>The entries of a section whose keys the author chooses.</summary>
    public IReadOnlyList<Entry> Entries(string key, int limit = Limits.Entries)
    {
        Node? section = this[key];
        IReadOnlyList<Entry> entries = EntriesOf(section, "lines of 'name: value'");
        if (entries.Count > limit)
        {
            _problems.Error(
                entries[limit].Key.Place,
                $"{Wording.Count(entries.Count)} {key} are over the limit of {Wording.Count(limit)}; use fewer"
            );
            return [];
        }

        foreach (Entry entry in entries.Where(IsNumberCutAtComma))
        {
            _problems.Error(entry.Key.Place, CutAtComma(entry));
        }

        return [.. entries.Where(entry => !IsNumberCutAtComma(entry))];

        bool IsNumberCutAtComma(Entry entry) => IsCutAtComma(section, entry) && entry.Name is [>= '0' and <= '9', ..];
    }

    public IReadOnlyList<Assignment> Assignments(string key, int limit = Limits.Entries) =>
        [
            .. Entries(key, limit)
                .Select(entry => new Assignment(entry.Key, FormulaOf(entry.Value) ?? Expressions.Formula.Broken(entry.Key))),
        ];

    /// <summary>A list of scalars; one scalar stands for a list of one.</summary>
    public IReadOnlyList<ScalarNode> ScalarsOf(Node? node) =>
        node switch
        {
            null => [],
            ListNode list => [.. list.Items.Select(ScalarOf).OfType<ScalarNode>()],
            _ => ScalarOf(node) is { } only ? [only] : [],
        };

    private IReadOnlyList<Entry> EntriesOf(Node? node, string expected)
    {
        if (node is ListNode)
        {
            _problems.Error(node.Place, $"{Subject(node)} takes {expected}, not a list; remove the '-' or the square brackets");
        }
        else if (node is ScalarNode { Text.Length: > 0 })
        {
            _problems.Error(node.Place, $"{Subject(node)} takes {expected}, with a space after each ':'");
        }

        return (node as MapNode)?.Entries ?? [];
    }

    private static bool IsCutAtComma(Node? map, Entry entry) =>
        map is MapNode { IsInline: true } && entry.Value is ScalarNode { Text: "" };

    private static string CutAtComma(Entry entry) =>
        $"{Wording.Quote(entry.Name)} has no value; if a comma cut it from the value before, put it in quotes (a number takes no commas)";

    private static string Subject(Node node) => node.Place.Field.Length > 0 ? Wording.Quote(node.Place.Field) : "the file";
}
