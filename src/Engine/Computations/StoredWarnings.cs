namespace ZikaCluster.Engine.Computations;

/// <summary>A result stores its warnings' texts, with their codes beside them.</summary>
internal static class StoredWarnings
{
    public static string[] Texts(IEnumerable<Finding> warnings) => [.. warnings.Select(warning => warning.Text)];

    public static string[] Codes(IEnumerable<Finding> warnings) => [.. warnings.Select(warning => warning.Code)];

    /// <summary>Release 0.1.0 stored no codes.</summary>
    public static IEnumerable<Finding> Read(IReadOnlyList<string> texts, IReadOnlyList<string>? codes) =>
        texts.Select((text, index) => new Finding(codes?[index] ?? "", Severity.Warning, text));
}
