extends SceneTree
## Wrote the folder `0.1.0/`, with the addon of that release. Those files must never change.
##
## For a later release, point `Record.FILES` at a new folder, run this with the released addon, and
## copy that folder out of `target/projects/test/`:
##
##     cargo xtask godot --headless --script res://tests/released/write.gd

const Names := preload("names.gd")
const Record := preload("record.gd")
const Rig := preload("../space/rig.gd")
const Cubes := preload("../art/kits/cubes.gd")
const Ring := preload("../art/kits/ring.gd")
const Mission := preload("../judge/mission.gd")
const COPIED_ROOMS := [
	"entrance", "gallery", "shrine", "lock", "goal", "corridor_i", "corridor_l", "stairs_turning"
]

var _records := {}


func _initialize() -> void:
	await process_frame
	_write_lines("names.json", Names.current())
	_write("paths.json", JSON.stringify(Names.files(), "\t"))
	_copy_files()
	_save_kit("ring", Ring.new(), ["floor", "wall_corner", "wall_t", "wall_doorway", "wall"])
	_save_kit("cubes", Cubes.new(1.0), ["ground", "cube"])
	for kit: String in ["copies", "block", "ring", "cubes"]:
		_save(kit, Mission.grammar(Mission.LOCKED), 1)
	_save("starter_deferred", "deferred", 1)
	_save_every_starter_room()
	for type: String in Record.SIDE_SAVES:
		var made: Node2D = ClassDB.instantiate(type)
		made.generate_on_ready = false
		root.add_child(made)
		made.load_level(FileAccess.get_file_as_string(Record.SIDE_SAVES[type]))
		_records[type] = Record.of_side_level(made)
		made.free()
	var properties := Record.stored_properties("EncounterProfile")
	for profile: Resource in Record.all_in("profiles", "tres"):
		var values := Record.of_object(profile, properties)
		_records.get_or_add("profiles", {})[profile.resource_path.get_file()] = values
	_write("records.json", JSON.stringify(_records, "\t", false))
	quit()


func _copy_files() -> void:
	for folder: String in ["grammars", "profiles"]:
		for file in DirAccess.get_files_at(Names.ADDON + folder):
			_copy(Names.ADDON + folder.path_join(file), folder)
	_copy(Names.ADDON + "editor/room/template.tscn", "copies")
	for room: String in COPIED_ROOMS:
		_copy(Names.ADDON + "starter/rooms/%s.tscn" % room, "copies")
	for file in DirAccess.get_files_at(Rig.BLOCK.get_base_dir()):
		if file != Rig.BLOCK.get_file():
			_copy(Rig.BLOCK.get_base_dir().path_join(file), "block")


func _copy(path: String, folder: String) -> void:
	var text := FileAccess.get_file_as_string(path)
	text = text.replace(Rig.BLOCK.get_base_dir(), Record.FILES + "block")
	text = text.replace(Names.ADDON + "profiles", Record.FILES + "profiles")
	_write(folder.path_join(path.get_file()), text)


## The release takes an item's role from its name, so these items get the `titles` of real art.
func _save_kit(folder: String, kit: RefCounted, titles: Array) -> void:
	DirAccess.make_dir_recursive_absolute(Record.FILES + folder)
	for id in titles.size():
		kit.library.set_item_name(id, titles[id])
	kit.library.take_over_path(Record.FILES + folder + "/library.tres")
	ResourceSaver.save(kit.library)
	for scene: PackedScene in kit.scenes(Record.FILES + folder):
		ResourceSaver.save(scene)


## Saves the level with the most rooms that no save has yet, until none is left.
func _save_every_starter_room() -> void:
	var scenes := {}
	for grammar: String in Rig.SHIPPED:
		var made := Record.generator("starter", grammar)
		root.add_child(made)
		for level_seed in 40:
			var rooms := made.generate(level_seed).get_rooms()
			scenes[[grammar, level_seed]] = rooms.map(func(room): return room.scene)
		made.free()
	var left: Array = load(Rig.STARTER).get_meta("rooms").map(func(it): return it.resource_path)
	while left:
		var gain := func(key): return left.filter(func(path): return path in scenes[key]).size()
		var better := func(a, b): return b if gain.call(b) > gain.call(a) else a
		var best: Array = scenes.keys().reduce(better)
		assert(gain.call(best) > 0, "no level has %s" % [left])
		_save("starter_%s_%d" % best, best[0], best[1])
		left = left.filter(func(path): return path not in scenes[best])


func _save(save: String, grammar: Variant, level_seed: int) -> void:
	var made := Record.generator(save, grammar)
	root.add_child(made)
	_write("saves/%s.json" % save, made.generate(level_seed).to_json())
	Record.open(made, save)
	_records[save] = Record.of_level(made)
	made.free()


func _write_lines(file: String, entries: Dictionary) -> void:
	var line := func(key): return '\t"%s": %s' % [key, JSON.stringify(entries[key])]
	_write(file, "{\n%s\n}" % ",\n".join(entries.keys().map(line)))


func _write(file: String, text: String) -> void:
	DirAccess.make_dir_recursive_absolute((Record.FILES + file).get_base_dir())
	FileAccess.open(Record.FILES + file, FileAccess.WRITE).store_line(text.strip_edges())
