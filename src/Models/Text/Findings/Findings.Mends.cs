using System.Text.RegularExpressions;
using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

/// <summary>
/// A column that tells rows apart, with some of its values. The first is one row's, as it is in the other columns.
/// </summary>
internal sealed record TellingColumn(string Heading, string[] Values, bool HasMore);

// The mends that findings about tables share. What they offer can be pasted as it stands.
internal static partial class Findings
{
    private const string LineListKey = "one_case_per_row: true";

    private static bool IsOfSeries(KeysPlace place) => place is KeysPlace.Table or KeysPlace.NewTable;

    private static string PutKey(KeysPlace place, params IEnumerable<string> keys)
    {
        string choices = string.Join(" or ", keys.Select(key => $"'{key}'"));
        return place switch
        {
            KeysPlace.Fit => $"put {choices} under 'fit'",
            KeysPlace.Update => $"put {choices} among the update's keys (--fit)",
            KeysPlace.Check => $"add --fit {choices}",
            KeysPlace.Table => $"put {choices} in the table's entry",
            _ => $"give the file an entry under 'tables', with {choices}",
        };
    }

    private static string IfLineList(KeysPlace place) =>
        IsOfSeries(place) ? "" : $"; if each row is one case, {PutKey(place, LineListKey)}";

    /// <summary>Such as "The rows differ in 'town' (A, B); to choose some, put 'where: { town: A }' under 'fit'".</summary>
    private static string ChooseRows(TellingColumn[] columns, KeysPlace place)
    {
        if (columns.Length == 0)
        {
            return $"No column is seen to tell the rows apart; to choose some, {PutKey(place, "where: { column: value }")}";
        }

        IEnumerable<string> pairs = columns.Select(column => $"{AsYaml(column.Heading)}: {AsYaml(column.Values[0])}");
        string where = $"where: {{ {string.Join(", ", pairs)} }}";
        return $"The rows differ in {Described(columns)}; to choose some, {PutKey(place, where)}";
    }

    private static string Described(TellingColumn[] columns) => string.Join(" and ", columns.Select(Described));

    private static string Described(TellingColumn column)
    {
        IEnumerable<string> values = column.Values.Select(value => value.Length > 0 ? Plain(value) : "empty");
        return $"{Quote(column.Heading)} ({string.Join(", ", values)}{(column.HasMore ? ", …" : "")})";
    }

    private static string AsYaml(string text)
    {
        string line = string.Concat(text.Take(Limits.NameLength).Select(letter => char.IsControl(letter) ? ' ' : letter));
        string escaped = line.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        return PlainYaml().IsMatch(line) ? line : $"\"{escaped}\"";
    }

    [GeneratedRegex(@"^-?[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ ./-]*$")]
    private static partial Regex PlainYaml();
}
