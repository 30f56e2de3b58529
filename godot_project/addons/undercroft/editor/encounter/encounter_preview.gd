@tool
extends RefCounted
## The main path and the previewed encounter of a room that is being edited.

const AddonFolder := preload("../shared/addon_folder.gd")

const COLORS: Dictionary[String, Color] = {
	"enemy": Color(1.0, 0.35, 0.35),
	"treasure": Color(1.0, 0.85, 0.2),
	"trap": Color(0.8, 0.5, 1.0),
}

## This metadata of the editor holds the seed of each room whose encounter is shown, by the room's
## instance id. The seeds are kept there because the scene must not change, and because a static
## variable would keep this script alive at exit.
const SEEDS := &"_undercroft_encounters"

var path: Array[Vector3i] = []
var spawns: Array[RoomSpawn] = []
var score := {}
## Why the encounter is missing or poor. It is not logged, because the log would repeat it at every
## edit.
var problems := ""


static func is_shown(room: RoomVolume) -> bool:
	return _seeds().has(room.get_instance_id())


## Moves on to the room's next encounter, or hides it.
static func step(room: RoomVolume, show_next: bool) -> void:
	var id := room.get_instance_id()
	if show_next:
		_seeds()[id] = _seeds().get(id, 0) + 1
	else:
		_seeds().erase(id)


static func _seeds() -> Dictionary:
	if not EditorInterface.has_meta(SEEDS):
		EditorInterface.set_meta(SEEDS, {})
	return EditorInterface.get_meta(SEEDS)


func _init(room: RoomVolume) -> void:
	var evolver := RoomEvolver.new()
	var preview: Dictionary = evolver._preview_room(room, _seeds().get(room.get_instance_id(), 0))
	path.assign(preview.get("path", []))
	if is_shown(room):
		problems = preview.problems
		if not room.profile:
			problems = "Give the room a Profile, such as one from %s." % AddonFolder.path_of("profiles/")
		elif preview.has("spawns"):
			spawns.assign(preview.spawns)
			score = evolver.score_room(room, spawns)
	evolver.free()
