namespace ZikaCluster.Models.Text;

/// <summary>A file's text, under the name that messages about it use.</summary>
internal record SourceFile(string Name, string Text)
{
    /// <summary>What is to be said of the text if it is used: that its encoding was guessed, or why there is none.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Finding? Remark { get; init; }
}

/// <summary>Finds a file by the path that a scenario gives. It returns null if there is none.</summary>
internal delegate SourceFile? FileFinder(string path);

/// <summary>A position in a file, and the path of keys that leads to it. Lines and columns count from 1.</summary>
internal readonly record struct Place(string File, int Line, int Column, string Field = "")
{
    public static Place StartOf(string file) => new(file, 1, 1);

    /// <summary>A scenario that came as a message has no file, so its keys say where.</summary>
    public string Described =>
        File.Length > 0 ? $"{File}:{Line}:{Column}"
        : Field.Length > 0 ? Field
        : "scenario";
}
