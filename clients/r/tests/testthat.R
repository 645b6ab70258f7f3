testthat::test_check("zikacluster")
