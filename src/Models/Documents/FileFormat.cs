namespace ZikaCluster.Models.Documents;

/// <summary>The optional <c>format</c> key of model and scenario files.</summary>
internal static class FileFormat
{
    public static void Check(Fields fields, ProblemList problems)
    {
        if (fields.Scalar("format") is { Text: not "1" } format)
        {
            problems.Add(format.Place, Findings.UnknownFormat(format.Text));
        }
    }
}
