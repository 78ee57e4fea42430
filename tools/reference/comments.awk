# Marks up a public header's plain comments for Doxygen.

# The first comment is about the file.
NR == 1 { sub(/^\/\//, "/// @file\n/// @brief"); sub(/^\/\*/, "/** @file\n * @brief") }
NR > 1 && !in_body && /^\/\/ / { $0 = "/" $0 }
/^#/ { in_body = 1 }
{ gsub(/docs\/[a-z-]+\.md/, "`&`") }
!in_body || FILENAME !~ /backcull\.h$/ { print; next }

# In the C header, a comment that a blank line follows is the title of a section.
/^\/\*/ { held = $0; next }
held && /^ \*/ { held = held "\n" $0; next }
held && /^$/ {
  sub(/\. /, "\n * ", held)
  print end_of_section "/** @name " substr(held, 4) "\n///@{"
  end_of_section = "///@}\n"
  held = ""
}
held { print "/**" substr(held, 3); held = "" }
/^#ifdef __cplusplus/ { printf "%s", end_of_section }

# Any other is about what follows it, or else about what is before it on its line.
/^ +\/\* / { sub(/\/\* /, "/** "); print; next }
{ sub(/\/\* /, "/**< "); print }
