using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Tables;

/// <summary>The keys that say how a table is read, which a fit and an entry of <c>tables</c> share.</summary>
internal static class TableKeys
{
    public static readonly MapKey Where = new(
        "where",
        "The rows to keep: a value, or a list of them, for each column",
        Limit: 100,
        Each: new ListKey("values", "The values that a row may have")
    );

    public static readonly TextKey Sheet = new("sheet", "A workbook's sheet, or a file in a zip");
    public static readonly TextKey Encoding = new(
        "encoding", "The file's encoding, in place of the guess", "utf-8", "windows-874"
    );
    public static readonly TextKey DateColumn = new("date", "The heading of the dates");
    public static readonly TextKey DateFormat = new("date_format", "The order of a date's parts", "dd/mm/yyyy", "mm/dd/yyyy");
    public static readonly ChoiceKey<WeekSystem> Weeks = new("weeks", "Weeks from Sunday or from Monday");
    public static readonly WholeKey Year = new("year", "The year of the first week or month, where they have none", 1900, 2699);
    public static readonly ListKey MissingCodes = new("missing_codes", "Cells that count as empty, such as -999");

    public static readonly Key[] Shared = [Where, Sheet, Encoding, DateFormat, Weeks, Year, MissingCodes];
}
