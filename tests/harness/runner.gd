@tool
extends Node
## Runs the test scripts named on the command line, then quits.

const TestCase := preload("res://tests/test_case.gd")


func _ready() -> void:
	var filter := ""
	await get_tree().process_frame
	for argument in OS.get_cmdline_user_args():
		if argument.begins_with("--filter="):
			filter = argument.trim_prefix("--filter=")
		elif argument.ends_with(".gd"):
			await _run_script(argument, filter)
	TestCase.tell("done")
	get_tree().quit()


func _run_script(path: String, filter: String) -> void:
	var script: GDScript = load("res://tests/" + path)
	if script == null or not script.can_instantiate():
		TestCase.tell("fail", path + " does not compile, or is an editor test without @tool")
		return
	var methods := script.get_script_method_list().map(func(method): return method.name)
	var tests := methods.filter(func(method): return method.begins_with("test_"))
	if tests.is_empty():
		TestCase.tell("fail", path + " has no test_ method")
	for method: String in tests:
		var title := "%s:%s" % [path, method]
		if filter.is_empty() or filter in title:
			TestCase.tell("begin", title)
			await _run_test(script, method)
			TestCase.tell("end")


func _run_test(script: GDScript, method: String) -> void:
	var orphans := Performance.get_monitor(Performance.OBJECT_ORPHAN_NODE_COUNT)
	var case: TestCase = script.new()
	add_child(case)
	await case.call(method)
	# A test that ends on a signal is still inside it, where its sender cannot be freed.
	await get_tree().process_frame
	case._finish()
	case.free()
	# Lets deferred calls and queued frees happen while their errors still count for this test.
	await get_tree().process_frame
	await get_tree().process_frame
	orphans = Performance.get_monitor(Performance.OBJECT_ORPHAN_NODE_COUNT) - orphans
	# The editor keeps nodes of its own outside the tree. Its leaks show when it exits.
	if orphans > 0 and not Engine.is_editor_hint():
		TestCase.tell("fail", "%d nodes were left outside the tree and never freed" % orphans)
