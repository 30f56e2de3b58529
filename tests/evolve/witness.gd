extends Node3D
## A spawn scene that notes what it knew when it became ready.

static var on_ready := Callable()

var spawn: RoomSpawn
var seen := {}


func _ready() -> void:
	seen = {"spawn": spawn, "meta": get_meta("spawn"), "transform": global_transform}
	if on_ready.is_valid():
		on_ready.call(self)
