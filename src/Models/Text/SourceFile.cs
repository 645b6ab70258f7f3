namespace ZikaCluster.Models.Text;

/// <summary>A file's text, under the name that messages about it use.</summary>
internal record SourceFile(string Name, string Text)
{
    /// <summary>What is to be said of the text if it is used: that its encoding was guessed, or why there is none.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Finding? Remark { get; init; }

    /// <summary>A path that starts from a folder, as a scenario would give it. The folder is empty or ends in a slash.</summary>
    public static string PathFrom(string folder, string path) => Path.IsPathRooted(path) ? path : folder + path;
}

/// <summary>Finds a file by the path that a scenario gives. It returns null if there is none.</summary>
internal delegate SourceFile? FileFinder(string path);
