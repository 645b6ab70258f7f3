namespace ZikaCluster.Models.Text;

/// <summary>A position in a file, and the path of keys that leads to it. Lines and columns count from 1.</summary>
internal readonly record struct Place(string File, int Line, int Column, string Field = "")
{
    public static Place StartOf(string file) => new(file, 1, 1);

    public static Place AtLine(string file, int line) => new(file, line, 1);

    /// <summary>A scenario that came as a message has no file, so its keys say where.</summary>
    public string Described =>
        File.Length > 0 ? $"{File}:{Line}:{Column}"
        : Field.Length > 0 ? Field
        : "scenario";
}
