namespace ZikaCluster.Models.Tables;

internal enum TimeKind
{
    Date,
    Week,
    Month,
    DayNumber,
}

/// <summary>
/// Where a table keeps its times, and how it spells them. A time is a day number, or the <see cref="DateOnly.DayNumber"/> of
/// a first day.
/// </summary>
internal sealed class TimeColumn
{
    private readonly Grid _grid;
    private readonly TableOptions _options;
    private readonly NumberColumn _numbers;
    private readonly WeekSystem _weeks;
    private readonly bool _isSerial;
    private readonly DateOrder _anyOrder = DateOrder.YearMonthDay;

    public TimeColumn(Grid grid, TableOptions options)
    {
        (_grid, _options) = (grid, options);
        (Columns, Kind) = new TimeColumnFinder(grid, options).Find();
        string[] dayNumbers = Kind == TimeKind.DayNumber ? [.. grid.Body.Select(TextOf)] : [];
        _numbers = new NumberColumn(dayNumbers, grid.Sheet.Separator, holdsCounts: false);
        _isSerial = Kind == TimeKind.Date && SerialDates.Fill(grid, Columns[0]);
        _weeks = options.Weeks ?? (Headings.IsIso(Heading) ? WeekSystem.Iso : WeekSystem.Epidemiological);
        if (Kind == TimeKind.Date && !_isSerial)
        {
            Order = options.Order ?? ChooseOrder(out _anyOrder);
        }
    }

    /// <summary>One, or a year's with a week's, a month's, or a month's and a day's.</summary>
    public int[] Columns { get; }

    public TimeKind Kind { get; }

    /// <summary>Null unless the user or the dates settle it. Dates such as 03/03/2016 do not need it.</summary>
    public DateOrder? Order { get; }

    public string Heading => _grid.Header[Columns[^1]];

    public string[] AllHeadings => _grid.HeadingsOf(Columns);

    private bool HasIsoWeeks => _weeks == WeekSystem.Iso;

    /// <summary>What was assumed, where the user did not say.</summary>
    public Finding? Assumption()
    {
        if (Kind == TimeKind.Week && _options.Weeks is null)
        {
            return Findings.WeekStartAssumed(HasIsoWeeks, _options.KeysPlace);
        }

        return _isSerial ? Findings.SpreadsheetDatesAssumed() : null;
    }

    public string TextOf(Row row)
    {
        IEnumerable<string> cells = Columns.Select(column => row[column]);
        return string.Join('-', cells.Where(cell => cell.Length > 0));
    }

    public double? Read(Row row)
    {
        string text = TextOf(row);
        return Kind == TimeKind.DayNumber ? _numbers.Read(text) : FirstDayOf(text)?.DayNumber;
    }

    /// <summary>Why a row's time cannot be read.</summary>
    public Finding Fault(Row row)
    {
        string text = TextOf(row);
        return Kind switch
        {
            _ when text.Length == 0 => Findings.RowWithoutDate(),
            TimeKind.Week => WeekFault(text),
            TimeKind.Month => Findings.NotAMonth(text),
            TimeKind.DayNumber => Findings.NotADayNumber(text),
            _ => Findings.UnreadableDate(text, Order is { } order ? DateSpelling.FormatOf(order) : null),
        };
    }

    private Finding WeekFault(string text) =>
        EpiWeeks.Parse(text) switch
        {
            null => Findings.NotAWeek(text),
            (null, _) => Findings.WeekWithoutYear(text),
            ({ } year, var week) => Findings.NoSuchWeek(year, week, HasIsoWeeks, _options.KeysPlace),
        };

    private DateOnly? FirstDayOf(string text) =>
        Kind switch
        {
            TimeKind.Week => FirstDayOfWeek(text),
            TimeKind.Month => DateSpelling.Of(text, parts: 2)?.AsMonth(),
            _ when _isSerial => SerialDates.Parse(text),
            _ => DateIn(DateSpelling.Of(text), Order ?? _anyOrder),
        };

    private DateOnly? FirstDayOfWeek(string text) =>
        EpiWeeks.Parse(text) is ({ } year, var week) ? EpiWeeks.FirstDay(year, week, _weeks) : null;

    // 2016-01-03 means one thing whatever the other rows do.
    private static DateOnly? DateIn(DateSpelling? spelling, DateOrder order) =>
        spelling?.In(spelling.YearPlace == 0 ? DateOrder.YearMonthDay : order);

    // Null if several orders give the same dates, and then any of them serves.
    private DateOrder? ChooseOrder(out DateOrder any)
    {
        Reading[] readings = BestReadings();
        Reading first = readings[0];
        any = first.Order;
        for (int index = 0; index < first.Dates.Length; index++)
        {
            if (readings.Any(reading => reading.Dates[index] != first.Dates[index]))
            {
                return FormerOrderAmong(readings, doubtful: _grid.Body[index]);
            }
        }

        return readings.Length == 1 ? first.Order : null;
    }

    // Those that read the most rows, and of them the plausible ones if there are any.
    private Reading[] BestReadings()
    {
        DateSpelling?[] spellings = [.. _grid.Body.Select(row => DateSpelling.Of(TextOf(row)))];
        List<Reading> readings = [];
        foreach (DateOrder order in Enum.GetValues<DateOrder>().Reverse())
        {
            DateOnly?[] dates = [.. spellings.Select(spelling => DateIn(spelling, order))];
            DateOnly?[] spelt = [.. dates.Where((_, index) => spellings[index] is not null)];
            int readable = spelt.Count(date => date is not null);
            readings.Add(new Reading(order, dates, (readable, IsPlausible(spelt))));
        }

        (int, bool) bestScore = readings.Max(reading => reading.Score);
        return [.. readings.Where(reading => reading.Score == bestScore)];
    }

    // With two-digit years, taking the day for the year scatters the rows over decades.
    private static bool IsPlausible(DateOnly?[] dates)
    {
        int years = dates.DistinctBy(date => date?.Year).Count();
        int months = dates.DistinctBy(date => date?.Month).Count();
        int days = dates.DistinctBy(date => date?.Day).Count();
        return years <= Math.Max(1, days - 1) || months == 12;
    }

    private DateOrder? FormerOrderAmong(Reading[] readings, Row doubtful)
    {
        if (readings.Any(reading => reading.Order == _options.FormerOrder))
        {
            return _options.FormerOrder;
        }

        IEnumerable<string> formats = readings.Reverse().Select(reading => DateSpelling.FormatOf(reading.Order));
        Finding ambiguous = Findings.AmbiguousDate(TextOf(doubtful), formats, _options.KeysPlace);
        throw new RefusalException(_grid.Sheet.PlaceOf(doubtful), ambiguous);
    }

    /// <summary>The date of every row, if their parts are in one order.</summary>
    private sealed record Reading(DateOrder Order, DateOnly?[] Dates, (int Readable, bool IsPlausible) Score);
}
