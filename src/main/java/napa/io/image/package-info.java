/** Image and surface file formats. Nothing here knows of Spark. */
package napa.io.image;
