extends SceneTree
## Surveys a scene's generator from the command line, for a project's own CI. See [constant USAGE].

## The exit codes. `SOUND` means that every seed worked.
enum Exit { SOUND, SEEDS_FAILED, CANNOT_RUN }

const USAGE := """Usage: godot --headless -s %s -- FILE [OPTIONS]

FILE is a scene that holds an UndercroftGenerator or a MissionGrammar, or a grammar (.json).
  --seeds=N        how many seeds to try (1000)
  --first-seed=N   the first of them (0)
  --json=PATH      also write the findings there
Exits with 0 if every seed worked, 1 if any failed, and 2 if the survey could not run."""

var _options: Dictionary[String, String] = {"--seeds": "1000", "--first-seed": "0", "--json": ""}
var _files := PackedStringArray()


func _initialize() -> void:
	var problem := _read_arguments()
	if problem:
		var script: String = get_script().resource_path.trim_prefix("res://")
		quit(_fail("%s\n\n%s" % [problem, USAGE % ('"%s"' % script if " " in script else script)]))
	elif not ClassDB.class_exists(&"LevelSurvey"):
		quit(
			_fail("Undercroft is not loaded. Import the project first: godot --headless --import")
		)
	else:
		quit(_survey(_files[0]))


## Returns what is wrong with the arguments, or "".
func _read_arguments() -> String:
	for argument in OS.get_cmdline_user_args():
		var option := argument.get_slice("=", 0)
		if not argument.begins_with("-"):
			_files.append(argument)
		elif option in _options and "=" in argument:
			_options[option] = argument.trim_prefix(option + "=")
		else:
			return 'Unknown option "%s".' % argument
	if not _options["--seeds"].is_valid_int() or _options["--seeds"].to_int() < 1:
		return "--seeds must be a whole number from 1 up."
	if not _options["--first-seed"].is_valid_int():
		return "--first-seed must be a whole number."
	return "" if _files.size() == 1 else "Name one file to survey."


# The addon's classes are named only in text here. If they were missing, this script would not
# compile, and Godot's exit code would not say why.
func _survey(path: String) -> Exit:
	var scene := _open(path)
	if scene == null:
		return Exit.CANNOT_RUN
	var survey: Object = ClassDB.instantiate(&"LevelSurvey")
	var generator := _find(scene, "UndercroftGenerator")
	var stages := ["MissionGrammar", "SpaceBuilder", "RoomEvolver"].map(
		func(type: String) -> Node: return _find(scene, type)
	)
	var problem := '"%s" holds no UndercroftGenerator or MissionGrammar.' % path
	if generator != null:
		problem = "" if survey.begin(generator) else survey.last_error
	elif stages[0] != null:
		problem = "" if survey.callv(&"begin_stages", stages) else survey.last_error
	scene.free()
	if problem:
		return _fail(problem)
	survey.next_seed = _options["--first-seed"].to_int()
	survey.run(_options["--seeds"].to_int())
	print(survey.get_summary())
	if _options["--json"]:
		var file := FileAccess.open(_options["--json"], FileAccess.WRITE)
		if file == null or not file.store_line(survey.to_json()):
			return _fail('"%s" cannot be written.' % _options["--json"])
	return Exit.SOUND if survey.get_failure_count() == 0 else Exit.SEEDS_FAILED


## Loads a scene or a grammar. If that fails, it prints why and returns `null`. The scene stays
## outside the tree, so that the game's own `_ready` methods do not run.
func _open(path: String) -> Node:
	if path.get_extension().to_lower() == "json":
		var grammar: Node = ClassDB.instantiate(&"MissionGrammar")
		if grammar.load_file(path):
			return grammar
		grammar.free()
		return null
	var scene := load(path) as PackedScene if ResourceLoader.exists(path) else null
	if scene == null:
		printerr('"%s" cannot be loaded as a scene. Check the path.' % path)
	return scene.instantiate() if scene else null


func _find(scene: Node, type: String) -> Node:
	if scene.is_class(type):
		return scene
	return scene.find_children("*", type, true, false).pop_front()


func _fail(message: String) -> Exit:
	printerr(message)
	return Exit.CANNOT_RUN
