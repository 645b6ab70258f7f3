using System.Text.RegularExpressions;
using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

/// <summary>
/// A column that tells rows apart, with some of its values. The first is one row's, as it is in the other columns.
/// </summary>
internal sealed record TellingColumn(string Heading, string[] Values, bool HasMore);

/// <summary>The columns by which rows could be chosen, and those by which they already are, with their values.</summary>
internal sealed record WhereOffer(TellingColumn[] Telling, IReadOnlyList<TellingColumn> Chosen, KeysPlace Keys);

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
    private static string ChooseRows(WhereOffer offer)
    {
        if (offer.Telling.Length == 0)
        {
            return "No column is seen to tell the rows apart; if one is there twice, remove it, or to choose some, "
                + PutKey(offer.Keys, "where: { column: value }");
        }

        IEnumerable<string> kept = offer.Chosen.Select(column => Pair(column.Heading, column.Values));
        IEnumerable<string> added = offer.Telling.Select(column => Pair(column.Heading, column.Values[0]));
        string where = $"where: {{ {string.Join(", ", kept.Concat(added))} }}";
        return $"The rows differ in {Described(offer.Telling)}; to choose some, {PutKey(offer.Keys, where)}";
    }

    private static string Pair(string key, params string[] values)
    {
        string items = string.Join(", ", values.Select(AsYaml));
        return values.Length == 1 ? $"{AsYaml(key)}: {items}" : $"{AsYaml(key)}: [{items}]";
    }

    /// <summary>It holds both, where both are known, since it takes the place of the one that was given.</summary>
    private static string ColumnsKey(string? date, string? count)
    {
        string?[] pairs = [date is null ? null : Pair("date", date), count is null ? null : Pair("count", count)];
        return $"columns: {{ {string.Join(", ", pairs.OfType<string>())} }}";
    }

    private static string Described(TellingColumn[] columns) => string.Join(" and ", columns.Select(Described));

    private static string Described(TellingColumn column)
    {
        IEnumerable<string> values = column.Values.Select(value => value.Length > 0 ? Plain(value) : "empty");
        return $"{Quote(column.Heading)} ({string.Join(", ", values)}{(column.HasMore ? ", …" : "")})";
    }

    private static string AsYaml(string text)
    {
        IEnumerable<char> letters = text.Take(Limits.NameLength);
        string line = Wording.WithoutControls(string.Concat(letters));
        string escaped = line.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        return PlainYaml().IsMatch(line) ? line : $"\"{escaped}\"";
    }

    [GeneratedRegex(@"^-?[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ ./-]*$")]
    private static partial Regex PlainYaml();
}
