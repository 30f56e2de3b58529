extends "res://tests/test_case.gd"
## No value that a script can assign or pass ends the process or makes the library panic.
##
## Wrong values are errors, so `values.gd` runs in a process of its own, whose log is searched.


func test_every_property_and_method_takes_every_type():
	var project := ["--headless", "--path", ProjectSettings.globalize_path("res://")]
	var output := []
	var arguments := project + ["--script", "res://tests/modes/values.gd"]
	var status := OS.execute(OS.get_executable_path(), arguments, output, true)
	var lines: Array = Array(output[0].split("\n"))
	var tries := lines.filter(func(line): return line.begins_with("trying "))
	check_eq(status, 0, "it ended after %s" % tries.slice(-1))
	check(tries.size() > 300 and "all tried" in lines, "%d members were tried" % tries.size())
	var last := ""
	var panics := {}
	for line: String in lines:
		last = line if line.begins_with("trying ") else last
		if "ERROR: [panic" in line:
			panics.get_or_add(last, line)
	check_eq(panics.keys(), [], str(panics.values().slice(0, 1)))
