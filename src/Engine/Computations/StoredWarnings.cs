namespace ZikaCluster.Engine.Computations;

/// <summary>A result stores its warnings' texts, with their codes beside them.</summary>
internal static class StoredWarnings
{
    public static string[] Texts(Finding[] warnings) => Array.ConvertAll(warnings, warning => warning.Text);

    public static string[] Codes(Finding[] warnings) => Array.ConvertAll(warnings, warning => warning.Code);

    /// <summary>Release 0.1.0 stored no codes.</summary>
    public static IEnumerable<Finding> Read(IReadOnlyList<string> texts, IReadOnlyList<string>? codes)
    {
        for (int i = 0; i < texts.Count; i++)
        {
            yield return new Finding(codes?[i] ?? "", Severity.Warning, texts[i]);
        }
    }
}
