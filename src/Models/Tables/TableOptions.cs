using System.Text;
using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Tables;

/// <summary>One line of <c>where</c>: a column, and the values that a row may have in it.</summary>
internal sealed record RowFilter(ScalarNode Column, IReadOnlyList<ScalarNode> Values);

/// <summary>What a user has said about how to read a table. Whatever is null is worked out from the table.</summary>
internal sealed record TableOptions
{
    public ScalarNode? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    public IReadOnlyList<RowFilter> Where { get; init; } = [];

    public ScalarNode? Time { get; init; }

    public ScalarNode? Value { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>How the same source's earlier file was read, which settles a tie.</summary>
    public DateOrder? FormerOrder { get; init; }

    public WeekSystem? Weeks { get; init; }

    /// <summary>That of the first week or month, where they have none.</summary>
    public int? Year { get; init; }

    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>True for a case file, whose values are whole.</summary>
    public bool HoldsCounts { get; init; }

    public bool IsLineList { get; init; }

    /// <summary>True if the rows of one time are to be added up.</summary>
    public bool SumsRepeats { get; init; }

    public bool PrefersCumulative { get; init; }

    /// <summary>How long a row is known to last, where 0 is a month. It tells whether 2016-03 is a week.</summary>
    public int? PeriodDays { get; init; }

    public KeysPlace KeysPlace { get; init; }

    /// <summary>These options, with the keys that are given in place of their own. The columns are a section of those.</summary>
    public TableOptions With(Fields fields, Fields columns, ProblemList problems) =>
        this with
        {
            Sheet = TableKeys.Sheet.Read(fields) ?? Sheet,
            Encoding = TableKeys.Encoding.Read(fields) is { } name ? EncodingNamed(name, problems) : Encoding,
            Where = fields.Has(TableKeys.Where) ? ReadWhere(fields, problems) : Where,
            Time = TableKeys.DateColumn.Read(columns) ?? Time,
            Order = TableKeys.DateFormat.Read(fields) is { } format ? OrderOf(format, problems) : Order,
            Weeks = TableKeys.Weeks.Read(fields) ?? Weeks,
            Year = TableKeys.Year.Read(fields) is { } year ? DateSpelling.FullYear((int)year) : Year,
            MissingCodes = TableKeys.MissingCodes.Read(fields)?.Select(code => code.Text).ToArray() ?? MissingCodes,
        };

    /// <summary>A <c>where</c> that chooses by some columns, and keeps what is already chosen by others.</summary>
    public WhereOffer Offer(TellingColumn[] telling)
    {
        HashSet<string> replaced = [.. telling.Select(column => Headings.FoldLabel(column.Heading))];
        List<TellingColumn> kept = [];
        foreach ((ScalarNode column, IReadOnlyList<ScalarNode> values) in Where)
        {
            if (!replaced.Contains(Headings.FoldLabel(column.Text)))
            {
                string[] texts = [.. values.Select(value => value.Text)];
                kept.Add(new TellingColumn(column.Text, texts, HasMore: false));
            }
        }

        return new WhereOffer(telling, kept, KeysPlace);
    }

    private static Encoding? EncodingNamed(ScalarNode name, ProblemList problems)
    {
        Encoding? encoding = TextDecoder.Named(name.Text);
        if (encoding is null)
        {
            problems.Add(name.Place, Findings.UnknownEncoding(name.Text));
        }

        return encoding;
    }

    private static DateOrder? OrderOf(ScalarNode format, ProblemList problems)
    {
        DateOrder? order = DateSpelling.OrderOf(format.Text);
        if (order is null)
        {
            problems.Add(format.Place, Findings.UnknownDateFormat(format.Text));
        }

        return order;
    }

    // An empty value chooses the rows that are empty in its column, as those of a whole country may be.
    private static List<RowFilter> ReadWhere(Fields fields, ProblemList problems)
    {
        List<RowFilter> choices = [];
        foreach (Entry entry in TableKeys.Where.Entries(fields))
        {
            IReadOnlyList<Node> items = entry.Value is ListNode list ? list.Items : [entry.Value];
            if (items.Count == 0 || items.Any(item => item is not ScalarNode))
            {
                problems.Add(entry.Value.Place, Findings.BadChoice(entry.Name));
            }

            choices.Add(new RowFilter(entry.Key, [.. items.OfType<ScalarNode>()]));
        }

        return choices;
    }
}
