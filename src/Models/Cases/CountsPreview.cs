namespace ZikaCluster.Models.Cases;

/// <summary>The rows that a case file would give a fit, read with no scenario.</summary>
internal sealed record CountsPreview(string File, Observation[] Rows, Period Period, bool HasDayNumbers)
{
    public string Summary
    {
        get
        {
            Observation peak = Rows.MaxBy(row => row.Count)!;
            string cases = $"{Wording.Count(Rows.Length, "row")} with {Wording.Count(Rows.Sum(row => row.Count))} cases";
            return $"{File} gives {cases}, from {Label(Rows[0].First)} to {Label(Rows[^1].Last)}. "
                + $"The most is {Wording.Count(peak.Count)}, in the row from {Label(peak.First)}.";
        }
    }

    /// <summary>The keys are those of <c>fit</c>, as YAML, or empty.</summary>
    public static CaseOptions OptionsOf(string keys, ProblemList problems) =>
        CaseOptions.Read(FitKeys.Counting.Open(TypedKeys.Read(keys, problems), problems), KeysPlace.Check, problems);

    /// <summary>Null if there are errors.</summary>
    public static CountsPreview? Of(SourceFile file, CaseOptions options, ProblemList problems)
    {
        CaseFile? read = problems.HasErrors ? null : CaseFile.Read(file, options, start: null, former: null, problems);
        if (read is null)
        {
            return null;
        }

        read = read.Before(options.Until);
        Observation[] rows = new CoveredDays(read, options, Place.StartOf(file.Name), problems).All();
        return rows.Length == 0 ? null : new CountsPreview(file.Name, rows, read.Counts.Period, read.HasDayNumbers);
    }

    public string Label(DateOnly day) =>
        HasDayNumbers ? $"day {day.DayNumber - CountReader.AnyStart.DayNumber}" : Dates.Format(day);
}
