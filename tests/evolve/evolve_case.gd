extends "res://tests/test_case.gd"
## What the tests of stage 3 share.

const ADDON := "res://addons/undercroft/"


## A starter room outside the tree, with a profile of its own.
func starter_room(room_name: String, profile_name := "") -> RoomVolume:
	var room: RoomVolume = load(ADDON + "starter/rooms/%s.tscn" % room_name).instantiate()
	if profile_name:
		room.profile = load(ADDON + "profiles/%s.tres" % profile_name)
	if room.profile:
		room.profile = room.profile.duplicate()
	_kept.append(room)
	return room


func cells(spawns: Array, kind := "") -> Array:
	var wanted := spawns.filter(func(spawn): return kind in ["", spawn.kind])
	return wanted.map(func(spawn): return spawn.cell)
