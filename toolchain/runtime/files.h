// What the library's Files needs beside system-io.h. It is linked only where this namespace is named. Each function is safe
// for any argument, and a negative result is a Failure.
#pragma once

namespace spr::files {

// Makes a file that is not there yet, and opens it for writing. It gets the rights of the model, if that exists, and with
// takesOwner its owner too, as far as that is allowed.
int createLike(Bytes path, Bytes model, bool takesOwner);
// 0 if the caller may change the file.
int checkWritable(Bytes path);
// Returns once the content of a file, or the entries of a folder, would survive a loss of power.
int flushToDisk(int handle);
// A folder for its owner alone.
int makePrivateFolder(Bytes path);

// An entry is given by an open folder and its name there, and by its whole path for a system that has no calls for the former.
// The folder may be -1, for a name that is a path. Neither function follows a link.
int openFolderIn(int folder, Bytes name, Bytes path);
int removeIn(int folder, Bytes name, Bytes path, bool isFolder);

// These copy what fits, and return the whole length.
int copyAbsolutePath(Bytes path, Bytes into);
int copyTemporaryFolder(Bytes into);

}  // namespace spr::files
