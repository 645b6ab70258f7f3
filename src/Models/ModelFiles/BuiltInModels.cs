namespace ZikaCluster.Models.ModelFiles;

/// <summary>The model files that ship with the program. They are read just as users' files are.</summary>
internal static class BuiltInModels
{
    public static IReadOnlyList<string> Names { get; } =
    [.. typeof(BuiltInModels).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    public static SourceFile? Find(string name)
    {
        if (!Names.Contains(name))
        {
            return null;
        }

        using var reader = new StreamReader(typeof(BuiltInModels).Assembly.GetManifestResourceStream(name)!);
        return new SourceFile(name, reader.ReadToEnd());
    }

    public static ModelFile? Read(string name)
    {
        SourceFile? file = Find(name);
        return file is null ? null : ModelFileReader.Read(file, new ProblemList());
    }
}
