using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of a document's keys, and the form of their values. A field is the path of keys to a value, and is empty for the whole file.
internal static partial class Findings
{
    public static Finding UnknownKey(string key, IEnumerable<string> known) =>
        Error($"unknown key {Quote(key)}; {Suggest(key, known)}");

    public static Finding NoSpaceAfterColon(string key) => Error($"unknown key {Quote(key)}; put a space after the ':'");

    public static Finding CutAtComma(string key) =>
        Error(
            $"{Quote(key)} has no value; if a comma cut it from the value before, put it in quotes (a number takes no commas)"
        );

    public static Finding NoValue() => Error("a value is missing here");

    public static Finding NoValue(string field) => Error($"{FieldName(field)} has no value; give one, or remove it");

    public static Finding NotOneValue(string field, bool isList)
    {
        string found = isList ? "a list" : "keys";
        return Error($"{FieldName(field)} takes one value, not {found}; if that is its text, put it in quotes");
    }

    /// <summary>There is no example where the author chooses the keys.</summary>
    public static Finding NotKeys(string field, string? exampleKey, bool isList)
    {
        string expected = exampleKey is null ? "lines of 'name: value'" : $"keys such as '{exampleKey}: …'";
        string mend = isList ? "not a list; remove the '-' or the square brackets" : "with a space after each ':'";
        mend += field == "stochastic" && !isList ? ", or {} for the usual ones" : "";
        return Error($"{FieldName(field)} takes {expected}, {mend}");
    }

    public static Finding DotReadAsDecimal(string text) =>
        Warning(
            $"{text} is read with a decimal point, as under a thousand people; if the dot marks thousands, "
                + $"write {text.Replace(".", "", StringComparison.Ordinal)}"
        );

    public static Finding NotANumber(string field, string text, double min, double max)
    {
        string range = max < double.MaxValue ? $" from {Number(min)} to {Number(max)}" : "";
        return Error($"{FieldName(field)} must be a number{range}, not {Quote(text)}");
    }

    public static Finding NotAWholeNumber(string field, string text, long min, long max) =>
        Error(
            $"{FieldName(field)} must be a whole number from {Count(min)} to {Count(max)}, "
                + $"written with digits only, not {Quote(text)}"
        );

    public static Finding NotTrueOrFalse(string field, string text) =>
        Error($"{FieldName(field)} must be true or false, not {Quote(text)}");

    public static Finding UnknownChoice(string field, string text, IEnumerable<string> choices) =>
        Error($"{FieldName(field)} cannot be {Quote(text)}; {Suggest(text, choices)}");

    public static Finding NotADate(string text) =>
        Error($"{Quote(text)} is not a date; write it as year-month-day, such as 2026-01-31");

    public static Finding TooManyEntries(string key, int count, int limit) =>
        Error($"{Count(count)} {key} are over the limit of {Count(limit)}; use fewer");

    public static Finding IncompleteFigure() =>
        Error("a printed figure needs a 'value', and 'is' to say what it is; add them");

    private static string FieldName(string field) => field.Length > 0 ? Quote(field) : "the file";
}
