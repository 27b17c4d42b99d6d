# Makes workspace.RData and workspace_ascii.RData. Every value is made up. Needs haven and bit64.
d <- data.frame(
  id = 1:4, y = c(1.5, NA, -2, 1e10), count = c(1L, NA, 3L, 4L), sorted = sort(c(3, 1, 2, 4)),
  truth = c(TRUE, FALSE, NA, TRUE), digits = as.character(c(1:3, NA)),
  text = c("é?", "a b", NA, "日本"), latin = iconv(rep(c("é", "ü"), 2), "UTF-8", "latin1"),
  day = as.Date("2024-01-01") + c(0, 1, NA, 4), never = structure(c(1, Inf, 3, 4), class = "Date"),
  moment = as.POSIXct("1970-01-02 12:00", tz = "UTC"), complex = 1i, raw = as.raw(1:4),
  long = bit64::as.integer64(c("9007199254740993", "9007199254740992", NA, "1"))
)
yes_no <- c(Yes = 1, No = 2)
d$haven <- haven::labelled(c(1, 2, 2, 1), c(yes_no, Refused = haven::tagged_na("a")))
d$old <- structure(c(1, 2, 2, 1), class = "labelled", labels = yes_no)
d$foreign <- structure(c(1, 2, 2, 1), value.labels = yes_no)
d$bare <- structure(c(1, 2, 3, 8), labels = c(Low = 1, High = 3, Refused = 8))
d$spss <- haven::labelled_spss(c(1, 2, 9, 98), yes_no, na_values = 9, na_range = c(90, 99))
d$sex <- haven::labelled_spss(c("F", "M", "X", "F"), c(Female = "F", Male = "M"), na_values = "X")
d$ordered <- ordered(c("Bad", "Fair", "Good", "Bad"))
d$scaled <- scale(c(1, 2, NA, 3))
d$matrix <- matrix(1:8, 4)
d$list <- as.list(1:4)
d <- cbind(d, twice = 1:4, twice = 5:8)

# These come first in the file, so the data frame is found only if each is passed over rightly.
compiled <- compiler::cmpfun(function(x, ...) {
  for (i in 1:3) x <- x + sum(i, ...)
  if (x > 1) (function(z) z)(x) else switch("a", a = 1, 2)
})
circular <- new.env()
circular$self <- circular
delayedAssign("promise", 1 + 1, assign.env = circular)
others <- list(sum, stats::sd, .BaseNamespaceEnv, y ~ x, methods::new("externalptr"), asS4(1))
deep <- as.pairlist(1:1500)
save(compiled, circular, others, deep, d, file = "workspace.RData")
save(compiled, circular, others, d, file = "workspace_ascii.RData", ascii = TRUE, compress = TRUE, version = 2)
