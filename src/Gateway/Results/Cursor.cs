namespace ZikaCluster.Gateway.Results;

/// <summary>Where a stream goes on: a part of the results or an arm, and a message or a member within it.</summary>
internal readonly record struct Cursor(int Section, int Offset);
