using System.Globalization;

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
    // Spreadsheets count days from 1899-12-30. These are the years 1954 to 2119.
    private const double LeastSerial = 20_000;
    private const double GreatestSerial = 80_000;

    private readonly Grid _grid;
    private readonly TableOptions _options;
    private readonly NumberColumn _numbers;
    private readonly WeekSystem _weeks;
    private readonly bool _isSerial;
    private readonly DateOrder _anyOrder = DateOrder.YearMonthDay;

    public TimeColumn(Grid grid, TableOptions options)
    {
        (_grid, _options) = (grid, options);
        (Columns, Kind) = Find();
        _numbers = new NumberColumn(
            Kind == TimeKind.DayNumber ? [.. grid.Body.Select(TextOf)] : [],
            grid.Sheet.Separator,
            holdsCounts: false
        );
        _isSerial = Kind == TimeKind.Date && IsSerial(Columns[0]);
        _weeks = options.Weeks ?? (Headings.IsIso(Heading) ? WeekSystem.Iso : WeekSystem.Epidemiological);
        Order = Kind == TimeKind.Date && !_isSerial ? options.Order ?? ChooseOrder(out _anyOrder) : null;
    }

    /// <summary>One, or a year's with a week's, a month's, or a month's and a day's.</summary>
    public int[] Columns { get; }

    public TimeKind Kind { get; }

    /// <summary>Null unless the user or the dates settle it. Dates such as 03/03/2016 do not need it.</summary>
    public DateOrder? Order { get; }

    public string Heading => _grid.Header[Columns[^1]];

    /// <summary>What was assumed, where the user did not say.</summary>
    public string? Assumption =>
        Kind == TimeKind.Week && _options.Weeks is null
            ? _weeks == WeekSystem.Iso
                ? "weeks were taken to start on Monday, as ISO weeks do"
                : $"weeks were taken to start on Sunday; for Monday, {_options.Mend("weeks: iso", "write dates")}"
            : _isSerial
                ? "the numbers under the date's heading were read as a spreadsheet's dates"
                : null;

    public string TextOf(Row row) => string.Join('-', Columns.Select(column => row[column])).Trim('-');

    public double? Read(Row row) =>
        Kind switch
        {
            TimeKind.DayNumber => _numbers.Read(TextOf(row)),
            TimeKind.Week => EpiWeeks.Parse(TextOf(row)) is ({ } year, var week)
                ? EpiWeeks.FirstDay(year, week, _weeks)?.DayNumber
                : null,
            TimeKind.Month => DateSpelling.Of(TextOf(row), parts: 2)?.AsMonth()?.DayNumber,
            _ when _isSerial => Serial(TextOf(row)) is { } serial
                ? DateOnly.FromDateTime(DateTime.FromOADate(serial)).DayNumber
                : null,
            _ => DateSpelling.Of(TextOf(row)) is { } spelling ? DateIn(spelling, Order ?? _anyOrder)?.DayNumber : null,
        };

    public string Fault(Row row) =>
        (Kind, Wording.Quote(TextOf(row))) switch
        {
            (_, "''") => "the row has no date; give it one, or remove the row",
            (TimeKind.Week, var text) => EpiWeeks.Parse(TextOf(row)) switch
            {
                (null, _) => $"the week {text} has no year; add a column 'year', or write it as 2016-W01",
                ({ } year, var week) =>
                    $"{year} has no week {week}, counting weeks from {(_weeks == WeekSystem.Iso ? "Monday" : "Sunday")}; "
                        + $"check the row, or "
                        + $"{_options.Mend(_weeks == WeekSystem.Iso ? "weeks: epidemiological" : "weeks: iso", "write dates")}",
                _ => $"{text} is not a week; write it as 2016-W01",
            },
            (TimeKind.Month, var text) => $"{text} is not a month; write it as 2016-01",
            (TimeKind.DayNumber, var text) => $"{text} is not a day number; write it as the other rows do",
            (_, var text) =>
                $"{text} is not a date{(Order is { } order ? $" in the order {DateSpelling.FormatOf(order)}" : "")}; check "
                    + $"its day, month and year",
        };

    private static double? Serial(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double days)
        && days is >= LeastSerial and <= GreatestSerial
            ? days
            : null;

    // 2016-01-03 means one thing whatever the other rows do.
    private static DateOnly? DateIn(DateSpelling spelling, DateOrder order) =>
        spelling.In(spelling.YearPlace == 0 ? DateOrder.YearMonthDay : order);

    private bool IsSerial(int column) =>
        Headings.IsTime(_grid.Header[column]) && _grid.Mostly(column, cell => Serial(cell) is not null);

    private (int[] Columns, TimeKind Kind) Find()
    {
        int[] all = _options.Time is { } name ? [_grid.Find(name.Text, name.Place)] : [.. _grid.Columns];
        int[] years = Headed(_grid.Columns, Headings.IsYear),
            months = Headed(_grid.Columns, Headings.IsMonth);
        int[] days = [.. Headed(all, Headings.IsDay).Where(column => _grid.Mostly(column, NumberColumn.IsNumber))];
        int[] dates =
        [
            .. all.Where(column =>
                _grid.Mostly(column, cell => DateSpelling.Of(cell) is not null) || (IsSerial(column) && !days.Contains(column))
            ),
        ];
        int[] weeks =
        [
            .. all.Where(column =>
                _grid.Mostly(column, cell => EpiWeeks.Parse(cell) is not null)
                && (Headings.IsWeek(_grid.Header[column]) || _grid.Mostly(column, EpiWeeks.IsLabel))
            ),
        ];

        // A date that is the same on every row says when the file was made.
        int[] varying =
        [
            .. dates.Where(column => _grid.Body.Select(row => row[column]).Where(Grid.IsTimeCell).Distinct().Skip(1).Any()),
        ];
        dates = varying.Length > 0 || (weeks.Length > 0 && _grid.Body.Count > 1 && !dates.Any(IsSerial)) ? varying : dates;
        return dates.Length > 0 ? ([One(IsSpan(dates) ? dates[..1] : dates)], TimeKind.Date)
            : weeks.Length > 0 ? (WithYear(One(weeks), cell => EpiWeeks.Parse(cell) is (null, _)), TimeKind.Week)
            : (years, months, days) is ([var year], [var month], [var day]) ? ([year, month, day], TimeKind.Date)
            : all.Intersect(months).ToArray() is { Length: > 0 } monthly
                ? (WithYear(One(monthly), cell => DateSpelling.Of(cell, parts: 2) is null), TimeKind.Month)
            : days.Length > 0 ? ([One(days)], TimeKind.DayNumber)
            : (_options.Time is not null || !_options.HoldsCounts) && _grid.Mostly(all[0], NumberColumn.IsNumber)
                ? ([all[0]], TimeKind.DayNumber)
            : throw new RefusalException(
                _grid.Place,
                $"no dates or weeks are found under {_grid.Names(all)}; write them with their year, such as 2016-01-03 or "
                    + $"2016-W01, one to a row"
            );

        int[] Headed(IEnumerable<int> columns, Func<string, bool> test) =>
            [.. columns.Where(column => test(_grid.Header[column]))];

        int[] WithYear(int column, Func<string, bool> lacksYear) =>
            years.Length > 0 && _grid.Mostly(column, lacksYear) ? [One(years), column] : [column];

        bool IsSpan(int[] columns) =>
            columns is [var first, var last] && Headings.IsStart(_grid.Header[first]) && Headings.IsEnd(_grid.Header[last]);
    }

    private int One(int[] columns) =>
        columns is [var column]
            ? column
            : throw new RefusalException(
                _grid.Place,
                $"{_grid.Names(columns)} could each give the date; "
                    + $"{_options.Mend($"columns: {{ date: {Wording.Plain(_grid.Header[columns[0]])} }}", "keep one")}"
            );

    private DateOrder? ChooseOrder(out DateOrder any)
    {
        (Row Row, DateSpelling Spelling)[] spelt =
        [
            .. from row in _grid.Body
            let spelling = DateSpelling.Of(TextOf(row))
            where spelling is not null
            select (row, spelling),
        ];
        (DateOrder Order, DateOnly?[] Dates)[] readings =
        [
            .. Enum.GetValues<DateOrder>()
                .Reverse()
                .Select(order => (Order: order, Dates: spelt.Select(date => DateIn(date.Spelling, order)).ToArray()))
                .GroupBy(reading => (reading.Dates.Count(date => date is not null), IsPlausible(reading.Dates)))
                .MaxBy(best => best.Key)!,
        ];
        any = readings[0].Order;
        int doubtful = Enumerable
            .Range(0, spelt.Length)
            .FirstOrDefault(row => readings.Any(reading => reading.Dates[row] != readings[0].Dates[row]), -1);
        return doubtful < 0 ? (readings.Length == 1 ? readings[0].Order : null)
            : readings.Any(reading => reading.Order == _options.FormerOrder) ? _options.FormerOrder
            : throw new RefusalException(
                _grid.Sheet.PlaceOf(spelt[doubtful].Row),
                $"{Wording.Quote(TextOf(spelt[doubtful].Row))} can be read in more than one way; "
                    + _options.Mend(
                        [.. readings.Reverse().Select(reading => $"date_format: {DateSpelling.FormatOf(reading.Order)}")],
                        "write dates as year-month-day, such as 2026-01-31"
                    )
            );

        // With two-digit years, taking the day for the year scatters the rows over decades.
        static bool IsPlausible(DateOnly?[] dates) =>
            dates.DistinctBy(date => date?.Year).Count() <= Math.Max(1, dates.DistinctBy(date => date?.Day).Count() - 1)
            || dates.DistinctBy(date => date?.Month).Count() == 12;
    }
}
